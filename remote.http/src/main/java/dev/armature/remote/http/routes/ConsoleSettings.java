package dev.armature.remote.http.routes;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.json.Problem;
import dev.armature.remote.http.routing.GatewayServices;
import java.io.IOException;
import java.util.Dictionary;
import org.apache.felix.webconsole.spi.ConfigurationHandler;
import org.apache.felix.webconsole.spi.ValidationException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Writes a controller's file while the console's Configuration page waits, so that the page can
 * show a refusal.
 */
@Component
public final class ConsoleSettings implements ConfigurationHandler {
  private interface Change {
    void make(Deployment deployment) throws IOException;
  }

  private final GatewayServices services;

  @Activate
  public ConsoleSettings(@Reference GatewayServices services) {
    this.services = services;
  }

  @Override
  public void createConfiguration(String pid) {}

  @Override
  public void createFactoryConfiguration(String factoryPid, @Nullable String name) {}

  @Override
  public void updateConfiguration(
      @Nullable String factoryPid, String pid, Dictionary<String, Object> form)
      throws ValidationException {
    if (factoryPid != null && factoryPid.startsWith(Deployment.PID_PREFIX)) {
      String type = factoryPid.substring(Deployment.PID_PREFIX.length());
      change(deployment -> deployment.saveForm(type, pid, FrameworkUtil.asMap(form)));
    }
  }

  @Override
  public void deleteConfiguration(@Nullable String factoryPid, String pid)
      throws ValidationException {
    if (pid.startsWith(Deployment.PID_PREFIX)) {
      change(deployment -> deployment.deleteForm(pid));
    }
  }

  /** Hides the console's own copy of a new controller, which is deleted a moment later. */
  @Override
  public boolean listConfiguration(@Nullable String factoryPid, @Nullable String pid) {
    return factoryPid == null
        || pid == null
        || !factoryPid.startsWith(Deployment.PID_PREFIX)
        || !pid.startsWith(factoryPid + ".");
  }

  private void change(Change change) throws ValidationException {
    try {
      change.make(services.deployment());
    } catch (DeviceException | Problem refusal) {
      throw new ValidationException("Nothing was changed. " + refusal.getMessage());
    } catch (IOException e) {
      throw new ValidationException(
          "Nothing was changed. Make room in the deploy folder, and make it writable: " + e);
    }
  }
}
