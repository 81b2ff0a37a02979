package dev.armature.deploy.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangeDetectorTest {
  private static final long PATIENCE = 100;

  @TempDir Path folder;
  private Path file;
  private ChangeDetector changes;

  @BeforeEach
  void followJars() {
    file = folder.resolve("a.jar");
    changes =
        new ChangeDetector(
            folder,
            new FileChangeHandler() {
              @Override
              public boolean handles(FileName name) {
                return name instanceof FileName.Jar;
              }

              @Override
              public Duration settleTime(Path any) {
                return Duration.ofNanos(PATIENCE);
              }

              @Override
              public void changed(List<Path> files) {}
            });
  }

  @Test
  void aFileIsReportedOnceItHasStoppedGrowing() throws IOException {
    Files.writeString(file, "half");
    assertThat(changes.settled(0)).isEmpty();
    Files.writeString(file, "half and half");
    assertThat(changes.settled(PATIENCE)).isEmpty();
    assertThat(changes.nextDue(PATIENCE)).hasValue(PATIENCE);
    assertThat(changes.settled(2 * PATIENCE - 1)).isEmpty();
    assertThat(changes.settled(2 * PATIENCE)).containsExactly(file);
    assertThat(changes.settled(9 * PATIENCE)).isEmpty();
    assertThat(changes.nextDue(0)).isEmpty();
  }

  @Test
  void aFileThatAnEditorMovesAwayForAMomentIsNeverSeenMissing() throws IOException {
    Files.writeString(file, "old");
    assertThat(changes.all()).containsExactly(file);
    Files.move(file, folder.resolve("a.jar~"));
    assertThat(changes.settled(0)).isEmpty();
    Files.writeString(file, "newer");
    assertThat(changes.settled(PATIENCE)).isEmpty();
    assertThat(changes.settled(2 * PATIENCE)).containsExactly(file);
  }

  @Test
  void aRemovalIsReportedOnce() throws IOException {
    Files.createFile(file);
    changes.all();
    Files.delete(file);
    assertThat(changes.settled(0)).isEmpty();
    assertThat(changes.settled(PATIENCE)).containsExactly(file);
    assertThat(changes.settled(2 * PATIENCE)).isEmpty();
    assertThat(changes.nextDue(0)).isEmpty();
  }

  @Test
  void aFileOfTheGatewaysOwnThatIsRemovedBeforeAnyLookIsReported() throws IOException {
    changes.known(file);
    changes.settled(0);
    assertThat(changes.settled(PATIENCE)).containsExactly(file);
  }

  @Test
  void foldersAndBrokenLinksAreNoFiles() throws IOException {
    Files.createDirectory(file);
    Files.createSymbolicLink(folder.resolve("b.jar"), folder.resolve("nothing"));
    assertThat(changes.all()).isEmpty();
  }
}
