package dev.armature.launcher.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HomeFolderTest {
  @TempDir Path root;

  private Path write(String name, String text) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @Test
  void anotherProgramsDataIsRefusedAndLeftAsItWas() throws IOException {
    Path theirs = write("data/tmp/results.csv", "1,2");
    Path data = root.resolve("data");
    var mode = Files.getPosixFilePermissions(data);

    assertThatThrownBy(() -> HomeFolder.open(root).close())
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll("holds tmp", "--home");

    assertThat(theirs).hasContent("1,2");
    assertThat(Files.getPosixFilePermissions(data)).isEqualTo(mode);
    assertThat(root.resolve("deploy")).doesNotExist();
    assertThat(data.resolve("gateway.lock")).doesNotExist();
  }

  @Test
  void itsOwnTemporaryFilesGoAtTheNextStart() throws Refusal, IOException {
    HomeFolder.open(root).close();
    Path left = write("data/tmp/cache", "");
    HomeFolder.open(root).close();
    assertThat(left).doesNotExist();
  }

  @Test
  void aPasswordWrittenBeforeTheFirstStartIsReadWithoutItsByteOrderMark()
      throws Refusal, IOException {
    write("data/admin.password", "\uFEFFmy-password\r\n");
    try (HomeFolder home = HomeFolder.open(root)) {
      assertThat(home.password()).isEqualTo("my-password");
    }
  }
}
