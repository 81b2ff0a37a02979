package dev.armature.itest.baseline;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds what the packaged gateway and its command line offer against cnf/baseline. */
@Tag("slow")
class InterfaceBaselineTest {
  private static BaselineGateway running;

  @BeforeAll
  static void start() throws IOException {
    running = new BaselineGateway();
  }

  @BeforeEach
  void reset() {
    running.reset();
  }

  @AfterAll
  static void stop() {
    if (running != null) {
      running.close();
    }
  }

  @Test
  void routesKeepTheirRolesAndFields() throws Exception {
    Baseline.named("http").assertKeptBy(HttpListing.of(running));
  }

  @Test
  void topicsAndEventsAreKept() throws Exception {
    Baseline.named("messages").assertKeptBy(MessageListing.of(running));
  }

  @Test
  void settingsAndOperationsAreKept() throws IOException {
    Baseline.named("settings").assertKeptBy(SettingsListing.of(running.api()));
  }

  @Test
  void commandsAndFlagsAreKept() throws IOException {
    Baseline.named("commands").assertKeptBy(CommandLineListing.commandsAndFlags());
  }

  @Test
  void exitStatusesAreKept() throws IOException {
    Baseline.named("exit-statuses").assertKeptBy(CommandLineListing.exitStatuses(running));
  }
}
