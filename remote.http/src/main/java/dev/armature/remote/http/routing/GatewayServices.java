package dev.armature.remote.http.routing;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;

import dev.armature.internal.gateway.Commissioning;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.json.Problem;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * The services behind the routes. Each is optional, so that a stop does not depend on the deploy
 * folder's watcher. A route whose service is missing answers 503.
 */
@Component(service = GatewayServices.class)
public final class GatewayServices {
  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Gateway gateway;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Diagnostics diagnostics;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Commissioning commissioning;

  @Reference(cardinality = OPTIONAL)
  volatile @Nullable Deployment deployment;

  public Optional<Gateway> gatewayIfUp() {
    return Optional.ofNullable(gateway);
  }

  public Gateway gateway() {
    return present(gateway, "core.runtime");
  }

  public Diagnostics diagnostics() {
    return present(diagnostics, "core.runtime");
  }

  public Commissioning commissioning() {
    return present(commissioning, "core.runtime");
  }

  public Deployment deployment() {
    return present(deployment, "core.deploy");
  }

  private static <T> T present(@Nullable T service, String bundle) {
    if (service == null) {
      throw new Problem(
          503,
          "unavailable",
          "The gateway is starting or stopping: " + bundle + " is not running. Try again.");
    }
    return service;
  }
}
