package dev.armature.transport.serial;

import com.sun.jna.Memory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.SynchronousBundleListener;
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

  private final BundleContext context;
  private final SynchronousBundleListener listener = event -> notice(event.getBundle());
  private @Nullable Thread thread;

  /** Waits for a bundle that is not Armature's own, so that other gateways need not load JNA. */
  @Activate
  public SignalKeeper(BundleContext context) {
    this.context = context;
    context.addBundleListener(listener);
    for (Bundle bundle : context.getBundles()) {
      notice(bundle);
    }
  }

  @Deactivate
  synchronized void deactivate() {
    context.removeBundleListener(listener);
    if (thread != null) {
      thread.interrupt();
    }
  }

  /** Notes the handlers as such a bundle is installed, which is before its code can run. */
  private synchronized void notice(Bundle bundle) {
    boolean own =
        bundle.getBundleId() == 0
            || bundle.getLocation().startsWith("reference:")
            || String.valueOf(bundle.getSymbolicName()).startsWith("dev.armature.driver.");
    if (thread == null && !own) {
      Runnable restore = save();
      thread = new Thread(() -> repeat(restore), "armature-signals");
      thread.setDaemon(true);
      thread.start();
    }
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
