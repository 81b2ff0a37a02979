package dev.armature.itest.deploy.unruly;

import dev.armature.api.DeviceException;
import dev.armature.api.Motor;
import dev.armature.api.Reading;
import dev.armature.api.ReadingListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * An application that misbehaves as its manifest's Does header says. Where it blocks, it ignores
 * interrupts, until the home folder has a file named after its bundle.
 */
@Component(immediate = true)
public final class Unruly implements ReadingListener {
  private static final AtomicInteger ACTIVATIONS = new AtomicInteger();

  private final AtomicInteger readings = new AtomicInteger();
  private final String name;
  private final String does;
  private final Path release;

  @Activate
  public Unruly(BundleContext context, @Reference(target = "(id=left)") Motor left)
      throws ReflectiveOperationException {
    name = context.getBundle().getSymbolicName();
    does = context.getBundle().getHeaders().get("Does");
    release = Path.of(context.getProperty("armature.home"), name);
    int activation = ACTIVATIONS.incrementAndGet();
    System.out.println(name + " activation " + activation);
    if (does.equals("block in activation " + activation)) {
      untilReleased(() -> {});
    } else if (does.equals("throw") || (does.equals("throw after the first") && activation > 1)) {
      throw new AssertionError("no map of the room");
    } else if (does.equals("drive")) {
      Thread worker = new Thread(() -> untilReleased(() -> drive(left)));
      worker.setDaemon(true);
      worker.start();
    } else if (does.equals("load jSerialComm")) {
      System.setProperty("fazecast.jSerialComm.appid", name);
      Class.forName("com.fazecast.jSerialComm.SerialPort").getMethod("getCommPorts").invoke(null);
      System.out.println(name + " has loaded it");
    }
  }

  private void drive(Motor left) {
    try {
      left.setPower(0.5);
    } catch (DeviceException refused) {
      // It tries again.
    }
  }

  @Deactivate
  void deactivate() {
    if (does.equals("drive") || does.equals("block in deactivation")) {
      System.out.println(name + " waits");
      untilReleased(() -> {});
    }
  }

  @Override
  public void onReading(String device, Reading reading) {
    if (does.equals("throw at readings")) {
      switch (readings.incrementAndGet()) {
        case 1 -> throw new AssertionError("too hot");
        case 2 -> Unruly.<RuntimeException>sneak(new IOException("disk full"));
        case 3 -> System.out.println(name + " still listens");
        default -> {}
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void sneak(Throwable checked) throws E {
    throw (E) checked;
  }

  private void untilReleased(Runnable step) {
    while (Files.notExists(release)) {
      step.run();
      Thread.interrupted();
      LockSupport.parkNanos(50_000_000);
    }
  }
}
