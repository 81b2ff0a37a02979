package dev.armature.internal.json;

import dev.armature.api.DeviceException;
import dev.armature.internal.support.Labels;
import java.util.concurrent.CompletionException;

/** A refusal or a failure, as RFC 9457 writes it. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The status of a failure that is the gateway's own, and belongs in its log. */
  public static final int INTERNAL = 500;

  private final int status;
  private final String code;

  /**
   * Makes one.
   *
   * @param status as in HTTP
   * @param code a stable name for programs
   * @param detail the cause and the remedy
   */
  public Problem(int status, String code, String detail) {
    super(detail, null, true, false);
    this.status = status;
    this.code = code;
  }

  /** Describes whatever a command threw, or its future failed with. */
  public static Problem of(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return of(failure.getCause());
    }
    if (failure instanceof Problem problem) {
      return problem;
    }
    if (failure instanceof DeviceException refusal) {
      DeviceException.Reason reason = refusal.reason();
      return new Problem(status(reason), Labels.of(reason), String.valueOf(refusal.getMessage()));
    }
    return new Problem(INTERNAL, "internal", "The gateway failed: " + failure + ". See its log.");
  }

  private static int status(DeviceException.Reason reason) {
    return switch (reason) {
      case INVALID -> 400;
      case UNKNOWN -> 404;
      case LATCHED, CLAIMED, FAULT, REFUSED, STOPPED -> 409;
      case BUSY -> 429;
      case OFFLINE -> 503;
      case NO_REPLY -> 504;
    };
  }

  public int status() {
    return status;
  }

  /** Returns the problem document. */
  public JsonObject json() {
    return new JsonObject()
        .with("type", "about:blank")
        .with("title", title())
        .with("status", status)
        .with("code", code)
        .with("detail", String.valueOf(getMessage()));
  }

  private String title() {
    return switch (status) {
      case 400 -> "Bad Request";
      case 401 -> "Unauthorized";
      case 403 -> "Forbidden";
      case 404 -> "Not Found";
      case 405 -> "Method Not Allowed";
      case 408 -> "Request Timeout";
      case 409 -> "Conflict";
      case 411 -> "Length Required";
      case 413 -> "Content Too Large";
      case 429 -> "Too Many Requests";
      case 503 -> "Service Unavailable";
      case 504 -> "Gateway Timeout";
      default -> "Internal Server Error";
    };
  }
}
