package dev.armature.itest.safety.unruly;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import dev.armature.api.DeviceException;
import dev.armature.api.Motor;
import dev.armature.api.Reading;
import dev.armature.api.ReadingListener;
import dev.armature.api.Stepper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * The soak's bad application. It drives every motor that it has ever had, throws at each reading,
 * and blocks when it loses a stepper and when it is stopped. It goes on until the soak is over.
 */
@Component(immediate = true)
public final class UnrulyApplication implements ReadingListener {
  /** A file of this name in the home folder ends it. */
  public static final String RELEASE = "soak-over";

  private final List<Motor> motors = new CopyOnWriteArrayList<>();
  private final Path release;

  @Activate
  public UnrulyApplication(BundleContext context) {
    release = Path.of(context.getProperty("armature.home"), RELEASE);
    Thread worker = new Thread(() -> untilReleased(this::drive), "unruly");
    worker.setDaemon(true);
    worker.start();
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addMotor(Motor motor) {
    motors.add(motor);
  }

  void removeMotor(Motor motor) {
    throw new AssertionError("it keeps " + motor);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addStepper(Stepper stepper) {}

  void removeStepper(Stepper stepper) {
    untilReleased(() -> {});
  }

  @Deactivate
  void deactivate() {
    untilReleased(() -> {});
  }

  @Override
  public void onReading(String device, Reading reading) {
    throw new AssertionError("it does not listen");
  }

  private void drive() {
    for (Motor each : motors) {
      try {
        each.setPower(0.18);
      } catch (DeviceException refused) {
        // It tries again.
      }
    }
  }

  private void untilReleased(Runnable step) {
    while (Files.notExists(release)) {
      step.run();
      Thread.interrupted();
      LockSupport.parkNanos(100_000_000);
    }
  }
}
