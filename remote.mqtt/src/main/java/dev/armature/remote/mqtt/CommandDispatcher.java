package dev.armature.remote.mqtt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.armature.api.driver.Operation;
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
import dev.armature.internal.support.Threads;
import dev.armature.remote.mqtt.broker.IncomingMessage;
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
final class CommandDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(CommandDispatcher.class);
  private static final String ORIGIN = "mqtt";
  private static final Client ANONYMOUS = new Client(ORIGIN, "anonymous");
  private static final Pattern CLIENT = Pattern.compile("[A-Za-z0-9._-]{1,64}");
  private static final Duration DEFAULT_LEASE = Duration.ofSeconds(30);

  /** Stands for the emergency stop where a device's id is expected. No id has a space. */
  private static final String EMERGENCY_STOP = "emergency stop";

  private final Gateway gateway;
  private final MqttTopics topics;
  private final CommandAdmission admission;
  private final StopOrdering stopOrder;
  private final QosHoldOff holdOff;
  private final EmergencyStopReset reset;
  private final DeviceStops stops;
  private final boolean clientsAreAdmins;

  /** Builds the replies, so that no bus thread has to. */
  private final ExecutorService answers =
      Executors.newSingleThreadExecutor(task -> Threads.daemon("armature-mqtt-answers", task));

  CommandDispatcher(
      Gateway gateway,
      MqttTopics topics,
      CommandAdmission admission,
      StopOrdering stopOrder,
      QosHoldOff holdOff,
      boolean clientsAreAdmins) {
    this.clientsAreAdmins = clientsAreAdmins;
    this.gateway = gateway;
    this.topics = topics;
    this.admission = admission;
    this.stopOrder = stopOrder;
    this.holdOff = holdOff;
    this.stops = new DeviceStops(gateway);
    this.reset = new EmergencyStopReset(gateway);
  }

  /**
   * Carries out a command. A refusal is in the returned future.
   *
   * @param delay the longest that it can have taken from the broker; empty if that is not known
   */
  CompletableFuture<?> carryOut(IncomingMessage request, Optional<Duration> delay) {
    // A stop that the broker had stored comes before the session has settled, and has no twin.
    if (topics.stopFilter(request.topic()).isPresent()
        && !(request.retained() && delay.isEmpty())) {
      stopOrder.inOrder(request.topic(), System.nanoTime());
    }
    return run(request, delay);
  }

  /** Obeys a message from the connection for stops. The session's copy gets the reply. */
  void stopAtOnce(IncomingMessage request) {
    CommandTarget target = topics.target(request.topic()).orElse(CommandTarget.Fixed.TRIP);
    List<String> devices =
        target instanceof CommandTarget.Device device
            ? stops.meantBy(device.id())
            : List.of(EMERGENCY_STOP);
    // On this connection only a stop that the broker had stored is marked retained.
    if (request.retained() || stopOrder.express(request.topic(), devices, System.nanoTime())) {
      Call call = new Call(request, Optional.empty());
      // A release only stops here. The session checks whether it may let a load fall.
      var unused =
          target == CommandTarget.Fixed.TRIP
              ? call.trip()
              : DeviceStops.stop(call.commands, devices);
    }
  }

  /** Notes that the session has had all that the broker passed on before a time. */
  void sessionReached(long time) {
    stopOrder.sessionReached(time);
  }

  /** Obeys a stop whose topic is unknown. It may be for any device, so all are stopped. */
  void obeyUnreadableStop() {
    var unused =
        gateway.trip(
            ANONYMOUS,
            "A stop came by MQTT that could not be read. Check its response topic, and clear it if it is retained");
  }

  private CompletableFuture<?> run(IncomingMessage request, Optional<Duration> delay) {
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

  /** The handling of one command. */
  private final class Call {
    private final IncomingMessage request;
    private final Optional<Duration> delay;
    private final Client client;
    private final JsonCommands commands;

    Call(IncomingMessage request, Optional<Duration> delay) {
      this.request = request;
      this.delay = delay;
      this.client =
          request
              .property("client")
              .filter(CLIENT.asMatchPredicate())
              .map(name -> new Client(ORIGIN, name))
              .orElse(ANONYMOUS);
      this.commands = new JsonCommands(gateway, client, answers, System.nanoTime());
    }

    CompletableFuture<?> run() {
      CommandTarget target = topics.target(request.topic()).orElseThrow(CommandDispatcher::noRoute);
      if (target instanceof CommandTarget.Device device) {
        return device(device.id(), device.verb());
      }
      if (target instanceof CommandTarget.Operation operation) {
        return operate(operation.controller(), operation.name());
      }
      return switch ((CommandTarget.Fixed) target) {
        case TRIP -> trip();
        case BATCH -> batch();
        case RESET -> {
          admit(List.of());
          refuseIfOvertaken(EMERGENCY_STOP);
          yield reset.start(client);
        }
      };
    }

    CompletableFuture<?> trip() {
      noteStop(EMERGENCY_STOP);
      return commands.trip(isTooLarge() ? new byte[0] : request.payload());
    }

    private CompletableFuture<?> device(String id, String label) {
      if (label.equals("claim") || label.equals("unclaim")) {
        return claim(id, label.equals("claim"));
      }
      Verb verb = CommandRequest.verb(label);
      if (verb == Verb.STOP) {
        List<String> devices = stops.meantBy(id);
        devices.forEach(this::noteStop);
        return DeviceStops.stop(commands, devices);
      }
      admit(verb.stops() ? prepareStops(List.of(id)) : List.of());
      check(id, verb);
      return commands.one(id, verb, verb.stops() ? Map.of() : body());
    }

    /**
     * Returns the devices that a release or a batch stops. The gateway refuses those unless they
     * name each device exactly, so what the other names mean is stopped here.
     */
    private List<String> prepareStops(List<String> names) {
      List<String> devices =
          names.stream()
              .distinct()
              .flatMap(name -> stops.meantBy(name).stream())
              .distinct()
              .toList();
      devices.forEach(this::noteStop);
      var unused =
          DeviceStops.stop(commands, devices.stream().filter(id -> !names.contains(id)).toList());
      return devices;
    }

    private void check(String device, Verb verb) {
      if (!verb.stops()) {
        refuseIfStopped(device);
      }
      if (!verb.isRepeatable()) {
        CommandAdmission.requireId(request);
      }
    }

    private void noteStop(String device) {
      holdOff.noteStop(device, request.qos(), System.nanoTime());
    }

    private void refuseIfStopped(String device) {
      refuseIfOvertaken(device);
      // While it is latched, the gateway gives the better reason.
      if (!gateway.emergencyStop().latched()) {
        refuseIfOvertaken(EMERGENCY_STOP);
      }
    }

    private void refuseIfOvertaken(String device) {
      if (holdOff.refuses(device, request.qos(), System.nanoTime())) {
        throw new Problem(
            409,
            "stopped",
            "A stop at a lower QoS has just come, and may have overtaken it. Pause for a second, or publish stops and commands at the same QoS.");
      }
      if (stopOrder.isAhead(device)) {
        throw new Problem(409, "stopped", "A stop that was published after it has overtaken it.");
      }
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
      Object body = CommandRequest.parseAll(request.payload());
      List<String> toStop =
          prepareStops(
              CommandRequest.stopsAmong(body).stream()
                  .map(stop -> stop.command().device())
                  .toList());
      if (!(body instanceof List<?> items && items.stream().allMatch(CommandDispatcher::isStop))) {
        admit(toStop);
      }
      return commands.several(
          body,
          order -> {
            Verb verb = order.command().action().verb();
            if (!verb.stops()) {
              refuseIfTooLarge();
            }
            check(order.command().device(), verb);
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
        // Only the driver knows which of the devices the operation moves.
        view.devices().forEach(this::refuseIfStopped);
      }
      if (effect == Operation.Effect.MOVES) {
        CommandAdmission.requireId(request);
      }
      return commands.operate(controller, name, body(), () -> requireAdmin(name));
    }

    private void requireAdmin(String operation) {
      if (!clientsAreAdmins) {
        throw new Problem(
            403,
            "forbidden",
            operation
                + " can loosen a limit or weaken a stop, so it needs an admin. Run it by HTTP, or set mqtt.admin = yes.");
      }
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
        var unused = DeviceStops.stop(commands, toStop); // Retried until confirmed.
        throw refusal;
      }
    }

    private Object body() {
      refuseIfTooLarge();
      return Json.read(request.payload());
    }

    private boolean isTooLarge() {
      return request.payload().length > Json.MAX_BYTES;
    }

    private void refuseIfTooLarge() {
      if (isTooLarge()) {
        throw new Problem(
            413, "too-large", "The payload is over " + Json.MAX_BYTES + " bytes. Send less.");
      }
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
