package dev.armature.remote.console;

import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.felix.webconsole.servlet.AbstractServlet;
import org.osgi.service.component.annotations.Component;

/**
 * The web console's plug-in. It serves the files in {@code res/}, and the browser does the rest.
 */
@Component(
    service = Servlet.class,
    property = {
      "felix.webconsole.label=" + MotorsPage.LABEL,
      "felix.webconsole.title=Motors",
      "felix.webconsole.category=Main",
      "felix.webconsole.css=/" + MotorsPage.LABEL + "/res/css/motors.css"
    })
public final class MotorsPage extends AbstractServlet {
  static final String LABEL = "motors";

  private static final long serialVersionUID = 1L;

  /** Loads nothing from other sites. Allows inline code, which the console's own frame uses. */
  private static final String POLICY = "default-src 'self' 'unsafe-inline' data:";

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    // A browser must not mix the modules of two releases.
    response.setHeader("Cache-Control", "no-cache");
    String path = request.getPathInfo();
    if (!path.startsWith("/" + LABEL + "/res/")) {
      response.addHeader("Content-Security-Policy", POLICY);
    } else if (getResource(path) == null) {
      response.sendError(HttpServletResponse.SC_NOT_FOUND);
    } else {
      spoolResource(request, response);
    }
  }

  @Override
  public void renderContent(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.getWriter().print(readTemplateFile("/motors.html"));
  }
}
