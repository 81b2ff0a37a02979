package dev.armature.sdk;

import dev.armature.api.driver.Channel;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.runtime.Engine;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Stands between the runtime and a driver, so that a test can decide when polls happen. */
final class Spy {
  /** An operation that runs after all that was owed, and says if a poll is still {@link #DUE}. */
  static final String BARRIER = "rig-barrier";

  static final String DUE = "due";

  /** An operation that makes its controller's next poll a real one. */
  static final String ALLOW_POLL = "rig-allow-poll";

  private volatile boolean holding;
  private volatile boolean stopping;
  private volatile CompletableFuture<Boolean> polled = new CompletableFuture<>();

  Driver wrap(Driver driver) {
    return Proxies.of(
        Driver.class,
        (self, method, arguments) ->
            method.getName().equals("open")
                ? Proxies.of(
                    Controller.class, new Watched(driver.open((ControllerContext) arguments[0])))
                : Proxies.forward(driver, method, arguments));
  }

  void holdPolls(boolean hold) {
    holding = hold;
  }

  /** Returns whether a driver is carrying out a stop right now. */
  boolean isStopping() {
    return stopping;
  }

  /** Returns a future that the poll after the next {@link #ALLOW_POLL} completes. */
  CompletableFuture<Boolean> expectPoll() {
    polled = new CompletableFuture<>();
    return polled;
  }

  /** One controller. Only its bus's thread touches its fields. */
  private final class Watched implements InvocationHandler {
    private final Controller controller;
    private List<Channel> channels = List.of();
    private boolean pollEndsStop;
    private @Nullable CompletableFuture<Boolean> asked;

    Watched(Controller controller) {
      this.controller = controller;
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, Object[] arguments)
        throws Throwable {
      String name = method.getName();
      if (name.equals("operations")) {
        return operations();
      }
      if (name.equals("poll")) {
        return poll();
      }
      if (name.equals("channels")) {
        channels = controller.channels();
        return channels;
      }
      stopping = name.equals("stop") || name.equals("stopAll");
      pollEndsStop |= holding && name.equals("stop") && hasMoves(arguments[0]);
      try {
        return Proxies.forward(controller, method, arguments);
      } finally {
        stopping = false;
      }
    }

    /** The stop of such a channel returns only once its final position has been read. */
    private boolean hasMoves(Object name) {
      return channels.stream()
          .anyMatch(each -> each.name().equals(name) && each.moves().isPresent());
    }

    private Object poll() throws Exception {
      CompletableFuture<Boolean> waiting = asked;
      if (holding && !pollEndsStop && waiting == null && Engine.isRegularPoll()) {
        // The runtime takes this for a poll that gave way: it learns nothing, and tries again.
        Waits.nap();
        throw new OvertakenException();
      }
      stopping = pollEndsStop;
      pollEndsStop = false;
      asked = null;
      try {
        return controller.poll();
      } finally {
        stopping = false;
        if (waiting != null) {
          waiting.complete(true);
        }
      }
    }

    private List<Operation> operations() {
      List<Operation> all = new ArrayList<>(controller.operations());
      all.add(
          Signature.named(BARRIER, "Does nothing.")
              .gives(Parameter.bool(DUE, "A poll is to come."))
              .does(given -> Map.of(DUE, pollEndsStop)));
      all.add(
          Signature.named(ALLOW_POLL, "Lets one poll through.")
              .does(
                  given -> {
                    asked = polled;
                    return Map.of();
                  }));
      return all;
    }
  }
}
