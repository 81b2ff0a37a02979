package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CrashWhileSavingTest {
  private static final String COMMENTS =
      "# A line that a person wrote, and would miss.\n".repeat(1000);
  private static final String WHOLE = "port = sim\nrampStep = \\d+\n";
  private static final int CRASHES = Integer.getInteger("crashes", 2);

  private final Home home =
      Home.empty().controller("motormindc", "rover", COMMENTS + "port = sim", "rampStep = 1");
  private final Path file = home.settingsFile("motormindc", "rover");

  @Test
  void killingTheGatewayInTheMiddleOfASaveLeavesAWholeFile() throws IOException {
    for (int crash = 0; crash < CRASHES; crash++) {
      try (Gateway gateway = Gateway.start(home)) {
        assertThat(home.deploy().toFile().list()).as("after the start has tidied up").hasSize(1);
        CompletableFuture<Void> saving =
            CompletableFuture.runAsync(() -> saveUntilItFails(gateway.api()));
        awaitSaveUnderWay(saving);
        gateway.program().handle().destroyForcibly();
        gateway.program().awaitExit();
        Wait.patiently().until(saving::isDone);
      }
      assertWhole();
    }
  }

  private static void saveUntilItFails(Http api) {
    for (int step = 0; ; step = (step + 1) % 200) {
      api.put(
              "/controllers/rover",
              Map.of("type", "motormindc", "settings", Map.of("port", "sim", "rampStep", step + 1)))
          .ok();
    }
  }

  /**
   * Reads the file all the while, since a reader sees just what a crash at that moment would leave.
   */
  private void awaitSaveUnderWay(CompletableFuture<Void> saving) throws IOException {
    long end = System.nanoTime() + Wait.LIMIT.toNanos();
    String first = Files.readString(file);
    while (assertWhole().equals(first) || home.deploy().toFile().list().length == 1) {
      assertThat(saving).isNotDone();
      assertThat(end - System.nanoTime()).as("time left to catch a save").isPositive();
    }
  }

  private String assertWhole() throws IOException {
    String text = Files.readString(file);
    assertThat(text).startsWith(COMMENTS);
    assertThat(text.substring(COMMENTS.length())).matches(WHOLE);
    return text;
  }
}
