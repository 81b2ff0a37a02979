package dev.armature.remote.mqtt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Operation;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Verb;
import dev.armature.internal.json.CommandRequest;
import dev.armature.internal.json.Fields;
import dev.armature.internal.json.Json;
import dev.armature.internal.json.JsonCommands;
import dev.armature.internal.json.Problem;
import dev.armature.internal.json.Views;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands commands to the gateway. Thread-safe, and nothing here blocks. */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final String ORIGIN = "mqtt";
  private static final Client ANONYMOUS = new Client(ORIGIN, "anonymous");
  private static final Pattern CLIENT = Pattern.compile("[A-Za-z0-9._-]{1,64}");
  private static final Duration DEFAULT_LEASE = Duration.ofSeconds(30);

  private final Gateway gateway;
  private final Topics topics;
  private final Admission admission;
  private final Overtaking overtaking;
  private final EmergencyStop emergencyStop;

  /** Takes answers over from the buses' threads. */
  private final ExecutorService answers =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "armature-mqtt-answers");
            thread.setDaemon(true);
            return thread;
          });

  Dispatcher(Gateway gateway, Topics topics, Admission admission, Overtaking overtaking) {
    this.gateway = gateway;
    this.topics = topics;
    this.admission = admission;
    this.overtaking = overtaking;
    this.emergencyStop = new EmergencyStop(gateway);
  }

  /**
   * Carries out a command, or refuses it in the future.
   *
   * @param delay the longest that it can have taken from the broker; empty if that is not known
   */
  CompletableFuture<?> carryOut(Request request, Optional<Duration> delay) {
    if (isStopTopic(request.topic())) {
      overtaking.inOrder(request, System.nanoTime());
    }
    return run(request, delay);
  }

  /** Obeys a message from the connection for stops. Its twin on the session gets the reply. */
  void stopAtOnce(Request request) {
    if (isStopTopic(request.topic()) && overtaking.express(request, System.nanoTime())) {
      var unused = run(request, Optional.empty());
    }
  }

  /** Obeys a stop whose topic is unknown. Only the emergency stop covers all that it may mean. */
  void obeyUnreadableStop() {
    var unused =
        gateway.trip(
            ANONYMOUS,
            "A stop came by MQTT that could not be read. Check its response topic, and clear it if it is retained");
  }

  private boolean isStopTopic(String topic) {
    return topics
        .target(topic)
        .filter(
            it ->
                it == Target.Fixed.TRIP || (it instanceof Target.Device && topic.endsWith("/stop")))
        .isPresent();
  }

  private void refuseIfOvertakenOn(String topic) {
    if (overtaking.isAhead(topic, System.nanoTime())) {
      throw new Problem(409, "stopped", "A stop that was published after it has overtaken it.");
    }
  }

  private CompletableFuture<?> run(Request request, Optional<Duration> delay) {
    try {
      return new Call(request, delay).run();
    } catch (RuntimeException refusal) {
      if (Problem.of(refusal).status() == Problem.INTERNAL) {
        LOG.error("A command on {} failed", Json.quote(request.topic()), refusal);
      }
      return CompletableFuture.failedFuture(refusal);
    }
  }

  /** Stops all the motion, and ends all the claims, that came by MQTT. */
  void abandon() {
    gateway.abandon(client -> client.origin().equals(ORIGIN), "the MQTT broker was lost");
  }

  void close() {
    answers.shutdown();
  }

  /** One command on its way. */
  private final class Call {
    private final Request request;
    private final Optional<Duration> delay;
    private final Client client;
    private final JsonCommands commands;

    Call(Request request, Optional<Duration> delay) {
      this.request = request;
      this.delay = delay;
      this.client =
          request
              .property("client")
              .filter(CLIENT.asMatchPredicate())
              .map(name -> new Client(ORIGIN, name))
              .orElse(ANONYMOUS);
      this.commands = new JsonCommands(gateway, client, answers);
    }

    CompletableFuture<?> run() {
      Target target = topics.target(request.topic()).orElseThrow(Dispatcher::noRoute);
      if (target instanceof Target.Device device) {
        return device(device.id(), device.verb());
      }
      if (target instanceof Target.Operation operation) {
        return operate(operation.controller(), operation.name());
      }
      return switch ((Target.Fixed) target) {
        case TRIP -> emergencyStop.trip(commands, request.payload());
        case BATCH -> batch();
        case RESET -> {
          admit(List.of());
          refuseIfOvertakenOn(topics.fleetStop());
          refuseIfOvertakenOn(topics.trip());
          yield emergencyStop.reset(client);
        }
      };
    }

    private CompletableFuture<?> device(String id, String label) {
      if (label.equals("claim") || label.equals("unclaim")) {
        return claim(id, label.equals("claim"));
      }
      Verb verb = CommandRequest.verb(label);
      if (verb != Verb.STOP) {
        admit(verb == Verb.RELEASE ? List.of(id) : List.of());
      }
      if (!verb.stops()) {
        refuseIfOvertakenOn(topics.command(id, "stop"));
      }
      if (!verb.isRepeatable()) {
        Admission.requireId(request);
      }
      return commands.one(id, verb, verb.stops() ? Map.of() : body());
    }

    private CompletableFuture<?> claim(String id, boolean take) {
      admit(List.of());
      if (take) {
        Fields given = Fields.of(body()).only("leaseMs");
        gateway.claim(client, id, given.optional("leaseMs", given::millis).orElse(DEFAULT_LEASE));
      } else {
        gateway.unclaim(client, id);
      }
      return completedFuture(Views.device(gateway.device(id)));
    }

    private CompletableFuture<?> batch() {
      Object body = CommandRequest.parseAll(payload());
      if (!(body instanceof List<?> items && items.stream().allMatch(Dispatcher::isStop))) {
        admit(
            CommandRequest.stopsAmong(body).stream().map(stop -> stop.command().device()).toList());
      }
      return commands.several(
          body,
          order -> {
            Action action = order.command().action();
            if (!action.verb().stops()) {
              refuseIfOvertakenOn(topics.command(order.command().device(), "stop"));
            }
            if (!action.verb().isRepeatable()) {
              Admission.requireId(request);
            }
          });
    }

    private CompletableFuture<?> operate(String controller, String name) {
      admit(List.of());
      ControllerView view = gateway.controller(controller);
      Operation.Effect effect =
          view.operations().stream()
              .filter(it -> it.signature().name().equals(name))
              .map(ControllerView.OperationView::effect)
              .findAny()
              .orElse(Operation.Effect.NONE);
      if (effect == Operation.Effect.MOVES || effect == Operation.Effect.RUNS) {
        // Only the driver knows which of them the arguments name.
        view.devices().forEach(device -> refuseIfOvertakenOn(topics.command(device, "stop")));
      }
      if (effect == Operation.Effect.MOVES) {
        Admission.requireId(request);
      }
      return commands.operate(controller, name, body());
    }

    /**
     * Throws unless the command may be obeyed.
     *
     * @param toStop the devices that it stops or releases. If it is refused they are stopped, and
     *     none is released, since that would let a held load fall.
     */
    private void admit(List<String> toStop) {
      try {
        admission.admit(request, delay, System.nanoTime(), System.currentTimeMillis());
        if (!request.property("client").orElse(client.name()).equals(client.name())) {
          throw Json.invalid(
              "The user property client must be up to 64 letters, digits, dots, hyphens and"
                  + " underscores.");
        }
      } catch (RuntimeException refusal) {
        for (String device : toStop) {
          try {
            var unused = commands.one(device, Verb.STOP, Map.of()); // Retried until confirmed.
          } catch (DeviceException unknown) {
            refusal.addSuppressed(unknown);
          }
        }
        throw refusal;
      }
    }

    private Object body() {
      return Json.read(payload());
    }

    private byte[] payload() {
      if (request.payload().length > Json.MAX_BYTES) {
        throw new Problem(
            413, "too-large", "The payload is over " + Json.MAX_BYTES + " bytes. Send less.");
      }
      return request.payload();
    }
  }

  private static boolean isStop(Object item) {
    return item instanceof Map<?, ?> fields && Verb.STOP.label().equals(fields.get("verb"));
  }

  private static Problem noRoute() {
    return new Problem(
        404,
        "no-route",
        "There is no such command. Below command/ are devices/ID/VERB, batch, estop, estop/reset"
            + " and controllers/NAME/operations/OPERATION.");
  }
}
