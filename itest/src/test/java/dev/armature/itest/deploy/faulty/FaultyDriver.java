package dev.armature.itest.deploy.faulty;

import dev.armature.api.DeviceKind;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import java.time.Duration;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** A Motor Mind C driver that goes wrong where its manifest's Fails header says. */
@Component
public final class FaultyDriver implements Driver {
  @interface Undescribed {}

  @ObjectClassDefinition
  @interface Config {
    int baud() default 38_400;

    int deadBand() default 0;
  }

  @ObjectClassDefinition
  @interface Renamed {
    int baud() default 38_400;

    int deadZone() default 0;
  }

  @ObjectClassDefinition
  @interface Demanding {
    int baud() default 38_400;

    int deadBand() default 0;

    String licence();
  }

  private final String fails;

  @Activate
  public FaultyDriver(BundleContext context) {
    fails = context.getBundle().getHeaders().get("Fails");
    if (fails.equals("constructor")) {
      throw new IllegalStateException("no licence key");
    }
  }

  @Override
  public DriverType type() {
    if (fails.equals("type")) {
      throw new UnsupportedOperationException("not written yet");
    }
    Class<?> settings =
        switch (fails) {
          case "settings" -> Undescribed.class;
          case "renamed setting" -> Renamed.class;
          case "required setting" -> Demanding.class;
          default -> Config.class;
        };
    String type = fails.equals("renamed type") ? "mmc" : "motormindc";
    return DriverType.serial(type, "Faulty", settings, Duration.ZERO)
        .channels(DeviceKind.MOTOR, fails.equals("renamed channel") ? "a" : "motor1", "motor2");
  }

  @Override
  public Controller open(ControllerContext context) {
    throw new NoClassDefFoundError("com/acme/Frames");
  }
}
