package dev.armature.guardian;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Safeguard;
import java.nio.file.Path;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Offers the runtime a guardian, where the platform allows one. */
@Component(service = {})
public final class GuardianComponent {

  private @Nullable GuardianSupervisor supervisor;
  private final ServiceRegistration<?> registration;

  /** Starts the process, or says why there is none. */
  @Activate
  public GuardianComponent(BundleContext context, @Reference Gateway gateway) {
    String install = String.valueOf(context.getProperty("armature.install"));
    Path jar = Path.of(install, "lib/bundles/dev.armature.guardian.jar");
    Optional<String> obstacle =
        GuardianCommandLine.obstacle(System.getProperty("os.name", ""), jar);
    Dictionary<String, String> name =
        FrameworkUtil.asDictionary(Map.of(Safeguard.NAME, "guardian"));
    if (obstacle.isPresent()) {
      // Only on Linux can a person mend it.
      Concern none =
          new Concern(
              "guardian",
              System.getProperty("os.name", "").equals("Linux"),
              "There is no guardian, since %s. If this process is killed or freezes, its motors keep running."
                  .formatted(obstacle.get()));
      registration = context.registerService(Safeguard.class, () -> List.of(none), name);
      return;
    }
    Path lockFile =
        Path.of(String.valueOf(context.getProperty("armature.home")), "data", "gateway.lock");
    supervisor =
        new GuardianSupervisor(GuardianCommandLine.command(jar, lockFile), () -> latch(gateway));
    registration =
        context.registerService(
            new String[] {Guardian.class.getName(), Safeguard.class.getName()}, supervisor, name);
  }

  private static void latch(Gateway gateway) {
    var unused =
        gateway.trip(Client.GATEWAY, "the gateway was frozen, and its guardian stopped the motors");
  }

  @Deactivate
  void deactivate() {
    registration.unregister();
    if (supervisor != null) {
      supervisor.close();
    }
  }
}
