package dev.armature.launcher.cli;

import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.gateway.Signals;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Ctrl-C, SIGTERM and SIGHUP, for a command that has something to finish before it ends. */
public final class Interruption {
  private static final CompletableFuture<Exit> FIRST = new CompletableFuture<>();

  private Interruption() {}

  /** From now on these signals only complete the future, with the status to end with. */
  public static CompletableFuture<Exit> listen() {
    Signals.onTermination(
        signal ->
            FIRST.complete(
                switch (signal.toString()) {
                  case "SIGHUP" -> Exit.HANGUP;
                  case "SIGTERM" -> Exit.TERMINATED;
                  default -> Exit.INTERRUPTED;
                }));
    return FIRST;
  }

  /** Waits for a while, and returns whether a signal has come. */
  public static boolean within(Duration time) {
    return BackgroundCalls.await(FIRST, time);
  }

  /**
   * Ends the process by SIGINT if there was one. A shell goes on with its script after a command
   * that merely exits with 130, and Ctrl-C would then start the next move.
   */
  public static void passOn() {
    if (FIRST.getNow(Exit.OK) == Exit.INTERRUPTED) {
      Signals.dieOfInterrupt();
    }
  }

  /** Returns the end of a command that a signal has cut short. */
  public static Failure failure(String message) {
    return new Failure(FIRST.getNow(Exit.INTERRUPTED), "interrupted", message);
  }
}
