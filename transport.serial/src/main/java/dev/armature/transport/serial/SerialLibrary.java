package dev.armature.transport.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Loads jSerialComm, and undoes what it does to the whole process. */
final class SerialLibrary {
  private static final String FOLDER_PROPERTY = "fazecast.jSerialComm.appid";
  private static final long SHUTDOWN_WAIT_SECONDS = 10;

  /** Has a party for each open port, and one for the shutdown hook that waits for them. */
  static final Phaser OPEN_PORTS = new Phaser(1);

  private static boolean loaded;

  private SerialLibrary() {}

  /** Must come before any other use of jSerialComm. */
  static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    // It loads any library that it finds in a folder of this name, and deletes other versions.
    if (System.getProperty(FOLDER_PROPERTY) == null) {
      System.setProperty(FOLDER_PROPERTY, "armature-" + UUID.randomUUID());
    }
    Runnable restoreSignals = SignalKeeper.save();
    try {
      SerialPort.autoCleanupAtShutdown();
      SerialPort.addShutdownHook(
          new Thread(SerialLibrary::awaitLastClose, "armature-serial-shutdown"));
      loaded = true;
    } catch (LinkageError e) {
      throw notLoaded(e);
    } finally {
      restoreSignals.run();
    }
  }

  /** jSerialComm may also fail to load in silence, and throw only when a port is asked for. */
  static IOException notLoaded(LinkageError cause) {
    return new IOException(
        "The serial library did not load. Keep the home folder on a file system that allows"
            + " programs (not noexec), and restart.",
        cause);
  }

  /** Holds back jSerialComm's own shutdown, which would close the ports before the last stops. */
  private static void awaitLastClose() {
    try {
      OPEN_PORTS.awaitAdvanceInterruptibly(
          OPEN_PORTS.arrive(), SHUTDOWN_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException | TimeoutException e) {
      // The process is ending, and must not wait any longer.
    }
  }
}
