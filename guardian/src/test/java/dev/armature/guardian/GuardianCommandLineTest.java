package dev.armature.guardian;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardianCommandLineTest {
  @Test
  void saysWhyThereCanBeNoGuardian(@TempDir Path folder) throws IOException {
    Path jar = folder.resolve("guardian.jar");
    assertThat(GuardianCommandLine.obstacle("Linux", jar).orElseThrow())
        .contains("guardian.jar is missing");
    Files.createFile(jar);
    assertThat(GuardianCommandLine.obstacle("Linux", jar)).isEmpty();
    assertThat(GuardianCommandLine.obstacle("Windows 11", jar).orElseThrow())
        .contains("needs Linux", "Windows 11");
  }
}
