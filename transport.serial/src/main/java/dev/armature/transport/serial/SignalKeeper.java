package dev.armature.transport.serial;

import com.sun.jna.Memory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/**
 * Keeps the process's signal handlers. jSerialComm's native code sets signals to be ignored as it
 * loads, and any bundle may load a copy of its own at any time. Java refuses to handle an ignored
 * signal again, so this is done here, with the C library.
 */
@Component(service = {})
public final class SignalKeeper {
  /** SIGHUP, SIGINT and SIGTERM, which must stop the motors, and the JVM's own SIGUSR2. */
  private static final List<Integer> SIGNALS = List.of(1, 2, 15, 12);

  private static final int SIGACTION_ROOM = 256;
  private static final long EVERY_MILLIS = 100;

  private final Thread thread;

  /** Notes the handlers, before any deployed bundle has started. */
  @Activate
  public SignalKeeper() {
    Runnable restore = save();
    thread = new Thread(() -> repeat(restore), "armature-signals");
    thread.setDaemon(true);
    thread.start();
  }

  @Deactivate
  void deactivate() {
    thread.interrupt();
  }

  /** Returns what puts the present handlers back. */
  static Runnable save() {
    Map<Integer, Memory> handlers = new HashMap<>();
    if (SerialLibc.AVAILABLE) {
      for (int signal : SIGNALS) {
        Memory handler = new Memory(SIGACTION_ROOM);
        if (SerialLibc.sigaction(signal, null, handler) == 0) {
          handlers.put(signal, handler);
        }
      }
    }
    return () -> handlers.forEach((signal, handler) -> SerialLibc.sigaction(signal, handler, null));
  }

  private static void repeat(Runnable restore) {
    try {
      while (true) {
        Thread.sleep(EVERY_MILLIS);
        restore.run();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }
}
