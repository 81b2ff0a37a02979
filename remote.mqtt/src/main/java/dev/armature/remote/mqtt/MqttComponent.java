package dev.armature.remote.mqtt;

import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayListener;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.settings.GatewayFile;
import dev.armature.internal.settings.MqttSettings;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Starts the bridge if a broker is set. Otherwise no thread starts, and the client is not loaded.
 *
 * <p>It waits for the deploy folder to be read, because until then every device looks removed.
 */
@Component(
    reference =
        @Reference(
            name = "deployed",
            service = Deployment.class,
            target = "(armature.deploy=ready)"))
public final class MqttComponent {
  private Runnable stop = () -> {};

  /** Returns without waiting for the broker. */
  @Activate
  public MqttComponent(BundleContext context, @Reference Gateway gateway) {
    if (context.getProperty("armature.mqtt.broker") == null) {
      return;
    }
    MqttSettings settings = GatewayFile.section(MqttSettings.class, context::getProperty);
    MqttBridge bridge =
        new MqttBridge(gateway, settings, Path.of(context.getProperty("armature.home")));
    ServiceRegistration<GatewayListener> listening =
        context.registerService(GatewayListener.class, bridge::onEvent, null);
    ServiceRegistration<Safeguard> health =
        context.registerService(
            Safeguard.class,
            bridge::concerns,
            FrameworkUtil.asDictionary(Map.of(Safeguard.NAME, StopProbe.SAFEGUARD)));
    bridge.start();
    stop =
        () -> {
          bridge.close();
          listening.unregister();
          health.unregister();
        };
  }

  /** Must not block: at a shutdown, the motors are stopped only after this has returned. */
  @Deactivate
  void deactivate() {
    stop.run();
  }
}
