package dev.armature.launcher.gateway;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(ints = {0, 21})
  void aPasswordThatAPowerCutWipedIsReplaced(int zeros) throws Refusal, IOException {
    write("data/admin.password", "\0".repeat(zeros));
    try (HomeFolder home = HomeFolder.open(root)) {
      assertThat(home.password()).matches("[a-z0-9]{20}");
    }
  }

  @Test
  void aPasswordThatIsNotPlainTextIsRefusedAndKept() throws IOException {
    Path file = write("data/admin.password", "");
    for (byte[] content :
        List.of("my\0\0\0\0\0\0\0\0".getBytes(UTF_8), "my-password".getBytes(UTF_16))) {
      Files.write(file, content);
      assertThatThrownBy(() -> HomeFolder.open(root).close())
          .isInstanceOf(Refusal.class)
          .hasMessageContainingAll("admin.password", "UTF-8");
      assertThat(file).hasBinaryContent(content);
    }
  }
}
