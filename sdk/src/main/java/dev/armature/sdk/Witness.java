package dev.armature.sdk;

import static dev.armature.sdk.ScriptResponder.hex;

import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.SerialLink;
import dev.armature.api.driver.StopMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** What the kit sees pass between a driver and the runtime. Any thread may read it. */
final class Witness {
  /** An exchange that succeeded, with all that the board said to it. */
  record Answered(Exchange<?> exchange, byte[] reply) {}

  private final Map<StopMode, List<Frame>> stopFrames = new ConcurrentHashMap<>();
  private final Map<String, Answered> answered = new ConcurrentHashMap<>();
  private volatile List<Channel> channels = List.of();
  private volatile List<Operation> operations = List.of();
  private volatile byte[] lastReply = {};

  Driver watch(Driver driver) {
    return Proxies.of(
        Driver.class,
        (self, method, arguments) ->
            method.getName().equals("open")
                ? watch(driver.open(watch((ControllerContext) arguments[0])))
                : Proxies.forward(driver, method, arguments));
  }

  private ControllerContext watch(ControllerContext context) {
    Proxies.Result note =
        (result, arguments) -> {
          Exchange<?> exchange = (Exchange<?>) arguments[0];
          answered.putIfAbsent(hex(exchange.request()), new Answered(exchange, lastReply));
          return result;
        };
    return Proxies.after(
        ControllerContext.class,
        context,
        "serial",
        (link, none) -> Proxies.after(SerialLink.class, (SerialLink) link, "exchange", note));
  }

  private Controller watch(Controller controller) {
    channels = controller.channels();
    operations = controller.operations();
    for (StopMode mode : StopMode.values()) {
      stopFrames.put(mode, controller.stopFrames(mode));
    }
    List<Channel> itsChannels = channels;
    List<Operation> itsOperations = operations;
    Map<StopMode, List<Frame>> itsFrames = Map.copyOf(stopFrames);
    // The driver is promised one call of each.
    return Proxies.of(
        Controller.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "channels" -> itsChannels;
              case "operations" -> itsOperations;
              case "stopFrames" -> itsFrames.get((StopMode) arguments[0]);
              default -> Proxies.forward(controller, method, arguments);
            });
  }

  void boardSaid(byte[] reply) {
    lastReply = reply;
  }

  List<Channel> channels() {
    return channels;
  }

  List<Operation> operations() {
    return operations;
  }

  List<Frame> stopFrames(StopMode mode) {
    return stopFrames.getOrDefault(mode, List.of());
  }

  /** Returns one exchange for each distinct request so far. */
  List<Answered> answered() {
    return List.copyOf(new TreeMap<>(answered).values());
  }
}
