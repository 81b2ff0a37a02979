package dev.armature.runtime.link.gpio;

import dev.armature.api.driver.SettingsException;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Gpio;
import dev.armature.api.link.GpioChip;
import dev.armature.api.link.GpioTransport;
import dev.armature.runtime.link.Link;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A GPIO chip and the lines held on it. They stay held from one controller object to the next,
 * since letting go would change levels in the middle of a handshake.
 */
final class GpioLines implements Link, Gpio {
  private record Request(String line, Polarity polarity, Optional<Bias> bias) {}

  private interface Access<T> {
    T get() throws IOException;
  }

  private final GpioTransport transport;
  private final AtomicReference<@Nullable GpioChip> chip = new AtomicReference<>();
  private final Map<Request, Input> inputs = new HashMap<>();
  private final Map<Request, Output> outputs = new HashMap<>();
  private final Set<Request> inherited = new HashSet<>();
  private @Nullable Endpoint holder;
  private long tenure;
  private volatile String failure = "The GPIO chip is closed.";

  GpioLines(GpioTransport transport) {
    this.transport = transport;
  }

  @Override
  public void open(Endpoint endpoint) throws IOException {
    if (!isOpen()) {
      inputs.clear();
      outputs.clear();
      inherited.clear();
      chip.set(transport.open(endpoint));
      tenure = ThreadLocalRandom.current().nextLong();
    } else if (!endpoint.equals(holder)) {
      inherited.addAll(inputs.keySet());
      inherited.addAll(outputs.keySet());
    }
    holder = endpoint;
  }

  /** Returns a number that is new each time the chip is really opened. */
  long tenure() {
    return tenure;
  }

  @Override
  public boolean isOpen() {
    return chip.get() != null;
  }

  @Override
  public void refuseClash(Endpoint newcomer, Endpoint other, String otherFile) {
    throw new SettingsException(
        "chip",
        "%s already uses the same lines of %s. Give each board its own lines."
            .formatted(otherFile, newcomer.location()));
  }

  @Override
  public boolean outlivesDriver() {
    return true;
  }

  @Override
  public String failure() {
    return failure;
  }

  @Override
  public void close() {
    GpioChip old = chip.getAndSet(null);
    if (old != null) {
      old.close();
    }
  }

  @Override
  public Input input(String line, Bias bias, Polarity polarity) throws IOException {
    Input held =
        hold(
            inputs,
            new Request(line, polarity, Optional.of(bias)),
            () -> chip().input(line, bias, polarity));
    return new Input() {
      @Override
      public boolean get() throws IOException {
        return closingOnFailure(held::get);
      }

      @Override
      public boolean await(boolean value, Duration timeout) throws IOException {
        return closingOnFailure(() -> held.await(value, timeout));
      }
    };
  }

  @Override
  public Output output(String line, boolean first, Polarity polarity) throws IOException {
    Output held =
        hold(
            outputs,
            new Request(line, polarity, Optional.empty()),
            () -> chip().output(line, first, polarity));
    return value ->
        closingOnFailure(
            () -> {
              held.set(value);
              return value;
            });
  }

  private <T> T hold(Map<Request, T> held, Request request, Access<T> fresh) throws IOException {
    T line = held.get(request);
    if (line == null) {
      line =
          closingOnFailure(
              () -> {
                if (!inherited.isEmpty()) {
                  throw new IOException(
                      "The settings name other lines now; opening the chip again.");
                }
                return fresh.get();
              });
      held.put(request, line);
    }
    inherited.remove(request);
    return line;
  }

  private <T> T closingOnFailure(Access<T> access) throws IOException {
    try {
      return access.get();
    } catch (IOException e) {
      failure = String.valueOf(e.getMessage());
      close();
      throw e;
    }
  }

  private GpioChip chip() throws IOException {
    GpioChip open = chip.get();
    if (open == null) {
      throw new IOException(failure);
    }
    return open;
  }
}
