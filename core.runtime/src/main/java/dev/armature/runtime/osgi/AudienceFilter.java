package dev.armature.runtime.osgi;

import java.util.Collection;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook.ListenerInfo;

/**
 * Hides from each bundle the device services that are registered for others.
 *
 * @param audienceOf gives the audience that a bundle id belongs to
 */
record AudienceFilter(LongUnaryOperator audienceOf) implements FindHook, EventListenerHook {
  static final String PROPERTY = "armature.audience";

  @Override
  public void find(
      BundleContext context,
      @Nullable String name,
      @Nullable String filter,
      boolean allServices,
      Collection<ServiceReference<?>> references) {
    references.removeIf(each -> isHidden(each, context));
  }

  @Override
  public void event(ServiceEvent event, Map<BundleContext, Collection<ListenerInfo>> listeners) {
    listeners.keySet().removeIf(each -> isHidden(event.getServiceReference(), each));
  }

  private boolean isHidden(ServiceReference<?> service, BundleContext from) {
    try {
      return service.getProperty(PROPERTY) instanceof Long audience
          && audience != audienceOf.applyAsLong(from.getBundle().getBundleId());
    } catch (IllegalStateException stopped) {
      return true;
    }
  }
}
