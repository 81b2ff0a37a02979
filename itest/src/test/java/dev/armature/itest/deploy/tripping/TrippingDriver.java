package dev.armature.itest.deploy.tripping;

import dev.armature.api.EmergencyStop;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The shipped Motor Mind C driver, with a poll that obeys files in the home folder. */
@Component
public final class TrippingDriver implements Driver {
  @Reference(target = "(component.name=*.MotorMindCDriver)")
  Driver shipped;

  @Reference EmergencyStop emergencyStop;

  private final Path home;

  @Activate
  public TrippingDriver(BundleContext context) {
    home = Path.of(context.getProperty("armature.home"));
  }

  @Override
  public DriverType type() {
    return shipped.type();
  }

  @Override
  public Controller open(ControllerContext context) {
    Controller real = shipped.open(context);
    return (Controller)
        Proxy.newProxyInstance(
            Controller.class.getClassLoader(),
            new Class<?>[] {Controller.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("poll") && Files.deleteIfExists(home.resolve("trip"))) {
                emergencyStop.trip("too hot");
                System.out.println("the trip has returned");
              }
              if (method.getName().equals("poll") && Files.exists(home.resolve("throw"))) {
                throw new AssertionError("lost count");
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
