package dev.armature.runtime.osgi;

import dev.armature.internal.gateway.Client;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/**
 * Gives each bundle a service object of its own, which is how the runtime knows an owner. The
 * framework gives it back when the bundle stops.
 */
record PerBundle<S>(Function<Client, S> make, Consumer<S> release) implements ServiceFactory<S> {
  static Client client(Bundle bundle) {
    return new Client("bundle", bundle.getSymbolicName() + "#" + bundle.getBundleId());
  }

  @Override
  public S getService(Bundle bundle, ServiceRegistration<S> registration) {
    return make.apply(client(bundle));
  }

  @Override
  public void ungetService(Bundle bundle, ServiceRegistration<S> registration, S service) {
    release.accept(service);
  }
}
