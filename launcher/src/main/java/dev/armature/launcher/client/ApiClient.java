package dev.armature.launcher.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.armature.internal.gateway.Verb;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;

/**
 * One client's calls to one gateway, from any thread. Each throws a {@link Failure} or succeeds.
 *
 * <p>This uses {@code HttpURLConnection} because {@code java.net.http} sets up TLS and a selector
 * before its first byte, and a person is waiting for a motor to stop.
 */
public final class ApiClient {
  private static final Duration TO_CONNECT = Duration.ofSeconds(5);
  private static final Duration TO_ANSWER = Duration.ofSeconds(30);

  /** The gateway sends a ping each second. */
  private static final Duration BETWEEN_EVENTS = Duration.ofSeconds(10);

  private static final int LONGEST_ANSWER = 8 << 20;

  private final GatewayAddress target;
  private final String client;
  private final Optional<Consumer<HttpsURLConnection>> tls;

  /** Opens nothing yet. The client is the id that motion and claims will belong to. */
  public ApiClient(GatewayAddress target, String client) {
    this.target = target;
    this.client = client;
    this.tls =
        target.address().getScheme().equals("https")
            ? Optional.of(CertificateTrust.trust(target))
            : Optional.empty();
  }

  /** Fills each {@code %s} of a route with a name, which stays one segment of the path. */
  public static String path(String route, String... names) {
    return route.formatted(Stream.of(names).map(ApiClient::segment).toArray());
  }

  private static String segment(String name) {
    if (name.matches("\\.{0,2}|(?s).*[/\\\\%\\p{Cc}].*")) {
      throw new Failure(Exit.INVALID, "Nothing can have the name \"" + name + "\".");
    }
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  public GatewayAddress target() {
    return target;
  }

  /** Returns whether an owner or a client in the gateway's answers is this one. */
  public boolean isMe(String name) {
    return name.endsWith("/" + client);
  }

  public JsonValue get(String path) {
    return call("GET", path, JsonValue.ABSENT, TO_ANSWER);
  }

  public JsonValue post(String path, JsonValue body) {
    return call("POST", path, body, TO_ANSWER);
  }

  /** Posts, and waits for the answer with no time limit. */
  public JsonValue postAndWait(String path, JsonValue body) {
    return call("POST", path, body, Duration.ZERO);
  }

  public JsonValue put(String path, JsonValue body) {
    return call("PUT", path, body, TO_ANSWER);
  }

  public JsonValue delete(String path) {
    return call("DELETE", path, JsonValue.ABSENT, TO_ANSWER);
  }

  public JsonValue device(String id) {
    return get(path("/devices/%s", id));
  }

  public List<JsonValue> devices() {
    return get("/devices").items();
  }

  /** Sends a verb that needs no arguments. */
  public JsonValue send(String device, Verb verb) {
    return post(path("/devices/%s/%s", device, verb.label()), JsonValue.object());
  }

  /** Passes on each event's name and data, until the listener throws or the gateway goes. */
  public void events(BiConsumer<String, JsonValue> listener) {
    try (var lines =
        new BufferedReader(
            new InputStreamReader(
                open("GET", "/events", JsonValue.ABSENT, BETWEEN_EVENTS), UTF_8))) {
      String name = "";
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("event:")) {
          name = line.substring("event:".length()).strip();
        } else if (line.startsWith("data:")) {
          listener.accept(name, JsonValue.parse(line.substring("data:".length())));
        }
      }
    } catch (IOException e) {
      throw unreachable(e);
    }
    throw new Failure(Exit.NO_GATEWAY, "The gateway at " + target + " closed the connection.");
  }

  private JsonValue call(String method, String path, JsonValue body, Duration timeout) {
    try (InputStream in = open(method, path, body, timeout)) {
      return read(in);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private static JsonValue read(InputStream in) throws IOException {
    return JsonValue.parse(new String(in.readNBytes(LONGEST_ANSWER), UTF_8));
  }

  private InputStream open(String method, String path, JsonValue body, Duration timeout)
      throws IOException {
    var connection =
        (HttpURLConnection)
            target.address().resolve("api/v1" + path).toURL().openConnection(Proxy.NO_PROXY);
    tls.ifPresent(trust -> trust.accept((HttpsURLConnection) connection));
    connection.setRequestMethod(method);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout((int) TO_CONNECT.toMillis());
    connection.setReadTimeout((int) timeout.toMillis());
    byte[] login = ("admin:" + target.secret()).getBytes(UTF_8);
    connection.setRequestProperty(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    connection.setRequestProperty("Armature-Client", client);
    if (body.value() != null) {
      byte[] bytes = body.json().getBytes(UTF_8);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setDoOutput(true);
      // Otherwise Java repeats a POST whose answer is lost, and a relative move would run twice.
      connection.setFixedLengthStreamingMode(bytes.length);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(bytes);
      }
    }
    int status = connection.getResponseCode();
    if (status / 100 != 2) {
      throw problem(status, connection);
    }
    return connection.getInputStream();
  }

  private Failure problem(int status, HttpURLConnection connection) {
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
      return new Failure(
          Exit.DENIED,
          "unauthorized",
          "The gateway at %s does not know this token or password. It may have been revoked or changed."
              .formatted(target));
    }
    JsonValue problem;
    try (InputStream in = connection.getErrorStream()) {
      problem = in == null ? JsonValue.ABSENT : read(in);
    } catch (IOException e) {
      problem = JsonValue.ABSENT;
    }
    if (!problem.has("code")) {
      return notAGateway("HTTP status " + status);
    }
    String code = problem.text("code");
    return new Failure(Exit.ofProblem(status, code), code, problem.text("detail"));
  }

  private Failure notAGateway(String answer) {
    return new Failure(
        Exit.NO_GATEWAY,
        "%s answers with %s. Check the address, or wait if the gateway is starting."
            .formatted(target, answer));
  }

  private Failure unreachable(IOException cause) {
    if (cause instanceof JsonProcessingException) {
      return notAGateway("something other than JSON");
    }
    String remedy = "Check that it runs, and that the address is right.";
    if (cause instanceof SSLException) {
      remedy =
          target.home().isPresent()
              ? "If its key store has changed, restart it."
              : "Give its certificate with --certificate, and call it by a name in that.";
    } else if (cause instanceof SocketTimeoutException) {
      remedy = "It may be frozen, or the network down.";
    }
    String reason = cause instanceof UnknownHostException ? "unknown host" : cause.getMessage();
    return new Failure(
        Exit.NO_GATEWAY,
        "The gateway at %s cannot be reached (%s). %s".formatted(target, reason, remedy));
  }
}
