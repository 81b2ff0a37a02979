package dev.armature.transport.gpio;

import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.settings.ButtonSettings;
import dev.armature.internal.settings.GatewayFile;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Joins the button that {@code armature.cfg} names, if any, to the emergency stop. */
@Component(service = {})
public final class EmergencyButton {
  private static final Client BUTTON = new Client("gateway", "button");

  private final Gateway gateway;
  private final Bundle framework;
  private @Nullable ServiceRegistration<Safeguard> health;
  private final Optional<ButtonWatcher> watch;

  /** Starts watching. */
  @Activate
  public EmergencyButton(BundleContext context, @Reference Gateway gateway)
      throws InterruptedException {
    this.gateway = gateway;
    this.framework = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION);
    ButtonSettings settings = GatewayFile.section(ButtonSettings.class, context::getProperty);
    if (settings.chip().isEmpty() && settings.line().isEmpty()) {
      watch = Optional.empty();
      return;
    }
    ButtonWatcher button =
        new ButtonWatcher(
            settings,
            chip -> new LinuxGpio().open(chip, "estop"),
            reason -> gateway.holdEmergencyStop(BUTTON, reason));
    watch = Optional.of(button);
    health =
        context.registerService(
            Safeguard.class, button, FrameworkUtil.asDictionary(Map.of(Safeguard.NAME, "button")));
    button.start();
  }

  /** Trips the emergency stop if the gateway keeps running with nothing watching the button. */
  @Deactivate
  void deactivate(int why) {
    boolean gatewayRunsOn =
        why != ComponentConstants.DEACTIVATION_REASON_REFERENCE
            && framework.getState() == Bundle.ACTIVE;
    if (watch.isPresent() && gatewayRunsOn) {
      var unused =
          gateway.trip(BUTTON, "The emergency-stop button is not watched: transport.gpio stopped.");
    }
    Optional.ofNullable(health).ifPresent(ServiceRegistration::unregister);
    watch.ifPresent(ButtonWatcher::close);
  }
}
