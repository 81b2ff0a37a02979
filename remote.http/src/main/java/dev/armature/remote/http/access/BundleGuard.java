package dev.armature.remote.http.access;

import dev.armature.internal.json.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refuses the buttons of the Bundles and Components pages that would lock the admin out, an
 * Uninstall that would not last, and an Update.
 */
@Component(service = BundleGuard.class)
public final class BundleGuard {
  private static final Logger LOG = LoggerFactory.getLogger(BundleGuard.class);

  /** How the locations begin that the launcher and core.deploy give to their bundles. */
  private static final String BUILT_IN = "reference:";

  private static final String DEPLOYED = "deployed:";

  private final BundleContext context;
  private final ServiceComponentRuntime components;

  @Activate
  public BundleGuard(BundleContext context, @Reference ServiceComponentRuntime components) {
    this.context = context;
    this.components = components;
  }

  /** Returns whether a request may reach the console. If not, it has been answered. */
  public boolean permits(HttpServletRequest request, HttpServletResponse response) {
    try {
      check(request);
      return true;
    } catch (Problem refusal) {
      // The console's pages put the body into a dialog as it is, and so as markup.
      String text = String.valueOf(refusal.getMessage()).replace("<", "&lt;");
      response.setStatus(HttpServletResponse.SC_CONFLICT);
      response.setContentType("text/html;charset=UTF-8");
      try {
        response.getWriter().print("<p style='white-space: normal'>" + text + "</p>");
      } catch (IOException e) {
        LOG.debug("A client left before its refusal: {}", e.toString());
      }
      return false;
    }
  }

  private void check(HttpServletRequest request) {
    String path = request.getPathInfo() == null ? "" : request.getPathInfo();
    // Reading a parameter would use up the body of an upload.
    String type = Objects.toString(request.getContentType(), "").toLowerCase(Locale.ROOT);
    if (!request.getMethod().equals("POST") || type.startsWith("multipart/")) {
      return;
    }
    List<String> segments = List.of(path.replaceFirst("\\.(json|html)$", "").split("/"));
    if (path.startsWith("/bundles/")) {
      String action = Objects.toString(request.getParameter("action"), "");
      bundle(segments.get(segments.size() - 1)).ifPresent(bundle -> check(action, bundle));
    } else if (path.startsWith("/components/")
        && "disable".equals(request.getParameter("action"))
        && isOwnComponent(segments)) {
      throw lockOut("This component was not disabled");
    }
  }

  private void check(String action, Bundle bundle) {
    String name = bundle.getSymbolicName();
    boolean builtIn = bundle.getLocation().startsWith(BUILT_IN);
    if (action.equals("stop")
        && builtIn
        && (bundle.equals(context.getBundle()) || !name.startsWith("dev.armature."))) {
      throw lockOut(name + " was not stopped");
    }
    if (action.equals("update") && bundle.getLocation().startsWith(DEPLOYED)) {
      throw refusal(
          name
              + " was not updated, since that would skip the checks of a new jar. Upload it on the"
              + " Drivers tab of the Motors page.");
    }
    if (action.equals("uninstall") && builtIn) {
      throw refusal(
          name + " was not uninstalled: it is part of the gateway, and comes back at every start.");
    }
    if (action.equals("uninstall") && bundle.getLocation().startsWith(DEPLOYED)) {
      throw refusal(
          name
              + " was not uninstalled, since its jar would bring it back. To remove it for good,"
              + " use Remove on the Drivers tab of the Motors page.");
    }
  }

  /** Finds a bundle as the console does: by its id, its name, or {@code name:version}. */
  private Optional<Bundle> bundle(String given) {
    return Stream.of(context.getBundles())
        .filter(
            each ->
                given.equals(Long.toString(each.getBundleId()))
                    || given.equals(each.getSymbolicName())
                    || given.equals(
                        each.getSymbolicName()
                            + ":"
                            + each.getHeaders().get(Constants.BUNDLE_VERSION)))
        .findFirst();
  }

  /** The page names a component by its id alone, or by its name behind its bundle's id. */
  private boolean isOwnComponent(List<String> segments) {
    String last = segments.get(segments.size() - 1);
    for (ComponentDescriptionDTO own :
        components.getComponentDescriptionDTOs(context.getBundle())) {
      if (segments.contains(own.name)
          || components.getComponentConfigurationDTOs(own).stream()
              .anyMatch(each -> last.equals(Long.toString(each.id)))) {
        return true;
      }
    }
    return false;
  }

  private static Problem lockOut(String what) {
    return refusal(
        what
            + ": without it the console and the API may not answer, and nobody could undo this."
            + " To start everything afresh, use Restart on System Information.");
  }

  private static Problem refusal(String why) {
    return new Problem(409, "refused", why);
  }
}
