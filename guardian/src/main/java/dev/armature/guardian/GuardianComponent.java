package dev.armature.guardian;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Guardian;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Offers the runtime a guardian, where the platform allows one. */
@Component(service = {})
public final class GuardianComponent {
  private static final Logger LOG = LoggerFactory.getLogger(GuardianComponent.class);

  private @Nullable GuardianSupervisor supervisor;
  private @Nullable ServiceRegistration<Guardian> registration;

  /** Starts the process, or says why there is none. */
  @Activate
  public GuardianComponent(BundleContext context, @Reference Gateway gateway) {
    String install = String.valueOf(context.getProperty("armature.install"));
    Path jar = Path.of(install, "lib/bundles/dev.armature.guardian.jar");
    Optional<String> obstacle =
        GuardianCommandLine.obstacle(System.getProperty("os.name", ""), jar);
    if (obstacle.isPresent()) {
      LOG.warn(
          "There is no guardian, since {}. If this process is killed or freezes, its motors keep running.",
          obstacle.get());
      return;
    }
    supervisor = new GuardianSupervisor(GuardianCommandLine.command(jar), () -> latch(gateway));
    registration = context.registerService(Guardian.class, supervisor, null);
  }

  private static void latch(Gateway gateway) {
    var unused =
        gateway.trip(Client.GATEWAY, "the gateway was frozen, and its guardian stopped the motors");
  }

  @Deactivate
  void deactivate() {
    if (registration != null && supervisor != null) {
      registration.unregister();
      supervisor.close();
    }
  }
}
