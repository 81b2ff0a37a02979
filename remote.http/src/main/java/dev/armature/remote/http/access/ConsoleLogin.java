package dev.armature.remote.http.access;

import dev.armature.internal.json.Problem;
import dev.armature.remote.http.web.AsyncRequest;
import dev.armature.remote.http.web.HttpReply;
import dev.armature.remote.http.web.UploadStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the web console to admins alone, since whoever has it can install code. */
@Component(property = SecurityProvider.PROPERTY_ID + "=armature")
public final class ConsoleLogin implements SecurityProvider {
  private static final Logger LOG = LoggerFactory.getLogger(ConsoleLogin.class);

  /** With these parameters, a GET of the stock Configuration page changes a configuration. */
  private static final Set<String> CHANGING = Set.of("post", "create");

  private final BundleGuard guard;

  @Activate
  public ConsoleLogin(@Reference BundleGuard guard) {
    this.guard = guard;
  }

  @Override
  public @Nullable Object authenticate(HttpServletRequest request, HttpServletResponse response) {
    Login login = Login.of(request);
    try {
      login.require(Role.ADMIN);
      checkDisguisedChange(request);
      checkUpload(request);
    } catch (Problem problem) {
      send(problem, response);
      return null;
    }
    return guard.permits(request, response) ? login : null;
  }

  /**
   * Over plain HTTP, nothing marks a GET as coming from another site. So a GET that changes a
   * configuration must show that it comes from the gateway's own pages.
   */
  private static void checkDisguisedChange(HttpServletRequest request) {
    if (Set.of("GET", "HEAD").contains(request.getMethod())
        && CHANGING.stream().anyMatch(name -> request.getParameter(name) != null)
        && !LoginFilter.header(request, "Sec-Fetch-Site").equals("same-origin")
        && !OriginCheck.isAt(
            LoginFilter.header(request, "Referer"), LoginFilter.header(request, "Host"))) {
      throw OriginCheck.crossSite();
    }
  }

  private static void checkUpload(HttpServletRequest request) {
    if (AsyncRequest.isChunked(request)) {
      throw new Problem(411, "no-length", "The console takes no chunked body. Send its length.");
    }
    UploadStream.checkSize(request.getContentLengthLong());
  }

  @Override
  public boolean authorize(Object user, String role) {
    return user instanceof Login login && login.role() == Role.ADMIN;
  }

  /** Answers 401, which is the only way to make a browser forget a Basic login. */
  @Override
  public void logout(HttpServletRequest request, HttpServletResponse response) {
    send(Login.unauthorized("You have logged out."), response);
  }

  private static void send(Problem problem, HttpServletResponse response) {
    try {
      HttpReply.of(problem).with("Connection", "close").writeTo(response);
    } catch (IOException e) {
      LOG.debug("A client left before its refusal: {}", e.toString());
    }
  }
}
