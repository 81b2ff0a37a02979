package dev.armature.remote.http.routing;

import dev.armature.remote.http.access.Role;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One method on one path.
 *
 * @param segments of its path as OpenAPI writes it, such as {@code /api/v1/devices/{id}}
 * @param role the lowest role that may use it
 */
public record Route(String method, List<String> segments, Role role, Kind kind, Handler handler) {
  public static final String API = "/api/v1";

  /** What a route reads, and where it runs. */
  public enum Kind {
    /** Reads no body, and never blocks. */
    QUICK,
    /** Like {@link #QUICK}, but its answer has no end. */
    STREAM,
    /** Reads a JSON body, and never blocks. */
    COMMAND,
    /** Like {@link #COMMAND}, but also runs for a bad request, so as to carry out its stops. */
    BATCH,
    /** Ends motion, so nothing in the request can refuse it. Reads no body. */
    STOP,
    /** Like {@link #STOP}, but gets the body if all of it arrives in time. */
    STOP_WITH_NOTE,
    /** Reads a JSON body, and runs on a worker, where it may wait for a disk. */
    SLOW,
    /** Like {@link #SLOW}, but ends motion, and so has workers that no upload can hold up. */
    SLOW_STOP,
    /** Runs on a worker, and reads its own body. */
    UPLOAD
  }

  /** A route's code. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Returns an {@code HttpReply}, a JSON tree to be sent with status 200, or a future of either.
     */
    Object answer(ApiCall call) throws IOException;
  }

  /** Makes a route below /api/v1 from a line such as {@code GET /devices}. */
  public static Route api(String line, Role role, Kind kind, Handler handler) {
    String[] parts = line.split(" ", 2);
    return new Route(parts[0], segments(API + parts[1]), role, kind, handler);
  }

  /** Makes a GET route outside /api/v1, where other tools expect it. */
  public static Route root(String path, Role role, Handler handler) {
    return new Route("GET", segments(path), role, Kind.QUICK, handler);
  }

  /** Takes a path apart at its slashes. */
  static List<String> segments(String path) {
    return List.of(path.split("/", -1));
  }

  public String path() {
    return String.join("/", segments);
  }

  /** Returns whether a request's path is this one. */
  boolean isAt(List<String> requested) {
    if (requested.size() != segments.size()) {
      return false;
    }
    // Compares from the end, because that is where routes differ.
    for (int i = segments.size() - 1; i >= 0; i--) {
      if (isVariable(i) ? requested.get(i).isEmpty() : !segments.get(i).equals(requested.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the values of the variables in order, for a path that this {@link #isAt}. */
  List<String> variables(List<String> requested) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < segments.size(); i++) {
      if (isVariable(i)) {
        values.add(requested.get(i));
      }
    }
    return values;
  }

  private boolean isVariable(int index) {
    return segments.get(index).startsWith("{");
  }

  /** Treats HEAD as GET, except for a stream: with no writes, its closing would go unnoticed. */
  boolean takes(String requested) {
    return method.equals(requested.equals("HEAD") && kind != Kind.STREAM ? "GET" : requested);
  }

  /** Returns whether a request means this stop in another letter case, punctuation or method. */
  boolean isMisspeltStop(String requestedMethod, List<String> requested) {
    if (!stops() || !List.of("POST", "PUT").contains(requestedMethod)) {
      return false;
    }
    List<String> plain =
        requested.stream().map(it -> it.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "")).toList();
    return isAt(plain.get(plain.size() - 1).isEmpty() ? plain.subList(0, plain.size() - 1) : plain);
  }

  private boolean stops() {
    return kind == Kind.STOP || kind == Kind.STOP_WITH_NOTE;
  }

  boolean mayCarryStops() {
    return stops() || kind == Kind.BATCH;
  }
}
