package dev.armature.launcher.gateway;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;

/**
 * The locks on a home's lock file. The system drops them when their process ends, however it ends.
 *
 * <p>A lock can be tested only by taking it. So gateways compete for one byte, and commands test
 * another: a gateway that starts just then does not mistake the command for another gateway.
 *
 * <p>A process also loses its locks when it closes any channel on the file, so a gateway must open
 * its own lock file only once.
 */
public final class HomeLock {
  /** Made before anything else in data/ and never deleted, so it also marks the folder as ours. */
  public static final String FILE = "gateway.lock";

  private static final int TAKEN = 0;
  private static final int RUNNING = 1;

  private HomeLock() {}

  /** Takes the home until the file is closed, or returns false if another gateway has it. */
  static boolean take(FileChannel file) throws IOException {
    return file.tryLock(TAKEN, 1, false) != null;
  }

  /** Takes the lock that commands test. It waits for any command that is testing it. */
  static void showRunning(FileChannel file) throws IOException {
    file.lock(RUNNING, 1, false);
  }

  /** Synchronized because Java throws if two threads try the same lock, even a shared one. */
  public static synchronized boolean showsRunning(FileChannel file) throws IOException {
    try (FileLock ours = file.tryLock(RUNNING, 1, true)) {
      return ours == null;
    }
  }
}
