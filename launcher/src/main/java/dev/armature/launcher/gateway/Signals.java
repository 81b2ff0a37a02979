package dev.armature.launcher.gateway;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Takes over the signals that would end the JVM.
 *
 * <p>A shutdown hook is too late to stop motors: hooks run side by side, and jSerialComm's closes
 * the ports. {@code sun.misc.Signal} is reached by reflection because javac's warning about it
 * cannot be suppressed.
 */
public final class Signals {
  private static final String HANDLER = "sun.misc.SignalHandler";

  private Signals() {}

  /** Calls {@code action} with the name of each SIGTERM, SIGINT or SIGHUP, on a new thread. */
  public static void onTermination(Consumer<Object> action) {
    for (String name : List.of("TERM", "INT", "HUP")) {
      try {
        handle(name, action);
      } catch (InvocationTargetException e) {
        LoggerFactory.getLogger(Signals.class).debug("This platform has no SIG{}", name, e);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("This Java lacks the module jdk.unsupported", e);
      }
    }
  }

  /** Ends this process as an unhandled SIGINT does. It returns where that cannot be done. */
  public static void dieOfInterrupt() {
    try {
      setHandler("INT", Class.forName(HANDLER).getField("SIG_DFL").get(null));
      // Signal.raise refuses a signal that has no handler in Java.
      new ProcessBuilder("sh", "-c", "kill -s INT " + ProcessHandle.current().pid())
          .start()
          .waitFor();
    } catch (ReflectiveOperationException | IOException | InterruptedException e) {
      LoggerFactory.getLogger(Signals.class).debug("SIGINT cannot be raised", e);
    }
  }

  private static void handle(String name, Consumer<Object> action)
      throws ReflectiveOperationException {
    MethodHandle accept =
        MethodHandles.publicLookup()
            .findVirtual(Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
            .bindTo(action);
    setHandler(name, MethodHandleProxies.asInterfaceInstance(Class.forName(HANDLER), accept));
  }

  private static void setHandler(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    signal
        .getMethod("handle", signal, Class.forName(HANDLER))
        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }
}
