package dev.armature.remote.http.web;

import dev.armature.internal.json.Json;
import dev.armature.internal.json.Problem;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A whole answer. */
public record HttpReply(int status, Map<String, String> headers, byte[] body) {
  /** The answer with no body. */
  public static final HttpReply NO_CONTENT = new HttpReply(204, Map.of(), new byte[0]);

  public static final String JSON = "application/json";

  private static final Logger LOG = LoggerFactory.getLogger(HttpReply.class);

  // One realm for the API and the console, so that a browser uses the one login for both.
  private static final String CHALLENGE = "Basic realm=\"Armature\", charset=\"UTF-8\"";

  public static HttpReply of(int status, String type, byte[] body) {
    return new HttpReply(status, Map.of("Content-Type", type), body);
  }

  public static HttpReply json(int status, Object tree) {
    return of(status, JSON, line(tree));
  }

  public static HttpReply of(Problem problem) {
    HttpReply reply = of(problem.status(), "application/problem+json", line(problem.json()));
    return problem.status() == 401 ? reply.with("WWW-Authenticate", CHALLENGE) : reply;
  }

  /** Describes a failure, and logs one that is the gateway's own. */
  public static HttpReply failure(Throwable failure) {
    Problem problem = Problem.of(failure);
    if (problem.status() == Problem.INTERNAL) {
      LOG.error("An HTTP request failed", failure);
    }
    return of(problem);
  }

  /** Ends JSON with a line break, for people who read it in a terminal. */
  private static byte[] line(Object tree) {
    byte[] json = Json.write(tree);
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    return line;
  }

  public HttpReply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new HttpReply(status, more, body);
  }

  /** Writes this on the calling thread, which a client that does not read can hold up. */
  public void writeTo(HttpServletResponse response) throws IOException {
    prepare(response);
    try (OutputStream out = response.getOutputStream()) {
      out.write(body);
    }
  }

  void prepare(HttpServletResponse response) {
    response.setStatus(status);
    headers.forEach(response::setHeader);
    response.setHeader("Cache-Control", "no-store");
    if (body.length > 0) {
      response.setContentLength(body.length);
    }
  }
}
