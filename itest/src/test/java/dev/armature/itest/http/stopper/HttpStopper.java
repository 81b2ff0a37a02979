package dev.armature.itest.http.stopper;

import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** An application that stops remote.http, which the console refuses to do. */
@Component
public final class HttpStopper {
  @Activate
  void activate(BundleContext context) throws BundleException {
    for (Bundle each : context.getBundles()) {
      if ("dev.armature.remote.http".equals(each.getSymbolicName())) {
        each.stop();
      }
    }
  }
}
