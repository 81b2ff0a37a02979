package dev.armature.internal.json;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Receipt;
import dev.armature.internal.gateway.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Carries out one client's JSON commands and gives the JSON answers. No method blocks. A refusal is
 * thrown at once, and a later failure is in the future; {@link Problem#of} describes both.
 */
public final class JsonCommands {
  private static final int MAX_REASON = 200;

  private final Gateway gateway;
  private final Client client;
  private final Executor answers;
  private final long arrived;

  /**
   * Cheap enough to call for each request.
   *
   * @param answers completes the futures, so that no bus's thread writes an answer
   * @param arrived when the request began to arrive, by {@link System#nanoTime()}
   */
  public JsonCommands(Gateway gateway, Client client, Executor answers, long arrived) {
    this.arrived = arrived;
    this.gateway = gateway;
    this.client = client;
    this.answers = answers;
  }

  /** Sends one command. The answer is the device, with an {@code outcome} if it was waited for. */
  public CompletableFuture<Object> one(String device, Verb verb, Object body) {
    CommandRequest request = CommandRequest.read(device, verb, body);
    return handOver(gateway.submit(client, List.of(request.command()), arrived))
        .thenCompose(receipts -> answer(receipts.get(0), request.waits()));
  }

  /**
   * Sends an array of commands together, and answers with an array. If it is refused, the stops in
   * it are still carried out.
   *
   * @param body from {@link CommandRequest#parseAll}
   * @param permit throws for a command that this client may not give
   */
  public CompletableFuture<List<Object>> several(Object body, Consumer<CommandRequest> permit) {
    List<CommandRequest> requests;
    try {
      requests = CommandRequest.readAll(body);
      requests.forEach(permit);
    } catch (RuntimeException refusal) {
      for (CommandRequest stop : CommandRequest.stopsAmong(body)) {
        try {
          permit.accept(stop);
          var unused = submit(List.of(stop)); // The runtime retries a stop until it is confirmed.
        } catch (RuntimeException alsoRefused) {
          refusal.addSuppressed(alsoRefused);
        }
      }
      throw refusal;
    }
    return submit(requests);
  }

  /**
   * Runs an operation. The body holds its arguments, and may hold a lifetime.
   *
   * @param requireAdmin run for an operation that can loosen a limit; throws unless the client is
   *     an admin
   */
  public CompletableFuture<Object> operate(
      String controller, String operation, Object body, Runnable requireAdmin) {
    if (gateway.controller(controller).operations().stream()
        .anyMatch(each -> each.needsAdmin() && each.signature().name().equals(operation))) {
      requireAdmin.run();
    }
    Fields given = Fields.of(body);
    Map<String, Object> arguments = given.without(Fields.TIMEOUT, Fields.UNTIL_STOPPED).scalars();
    return handOver(
            gateway.operate(client, controller, operation, arguments, given.lifetime(), arrived))
        .thenApply(Function.identity());
  }

  /** Latches the emergency stop, whatever the body is; a {@code reason} in it is recorded. */
  public CompletableFuture<JsonObject> trip(byte[] body) {
    return handOver(gateway.trip(client, reason(body)))
        .thenApply(
            done ->
                Views.emergencyStop(gateway.emergencyStop())
                    .with("unreached", gateway.unreached()));
  }

  private String reason(byte[] body) {
    String given;
    try {
      given = Fields.of(Json.read(body)).text("reason").replaceAll("\\p{Cc}", " ").strip();
    } catch (DeviceException none) {
      given = "";
    }
    return given.isEmpty()
        ? "Tripped by " + client
        : given.substring(0, Math.min(given.length(), MAX_REASON));
  }

  private CompletableFuture<List<Object>> submit(List<CommandRequest> requests) {
    return handOver(
            gateway.submit(
                client, requests.stream().map(CommandRequest::command).toList(), arrived))
        .thenCompose(
            receipts -> {
              List<CompletableFuture<Object>> each = new ArrayList<>();
              for (int i = 0; i < receipts.size(); i++) {
                each.add(answer(receipts.get(i), requests.get(i).waits()));
              }
              return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
                  .thenApply(done -> each.stream().map(CompletableFuture::join).toList());
            });
  }

  private CompletableFuture<Object> answer(Receipt receipt, boolean waits) {
    if (!waits || receipt.ending().isEmpty()) {
      return CompletableFuture.completedFuture(device(receipt.device()));
    }
    return handOver(receipt.ending().get())
        .thenApply(outcome -> device(receipt.device()).with("outcome", outcome));
  }

  private JsonObject device(String id) {
    try {
      return Views.device(gateway.device(id));
    } catch (DeviceException gone) {
      // The command was carried out, so it is not an error that the device has gone since.
      return new JsonObject().with("id", id);
    }
  }

  private <T> CompletableFuture<T> handOver(CompletableFuture<T> fromBus) {
    return fromBus.whenCompleteAsync((result, failure) -> {}, answers);
  }
}
