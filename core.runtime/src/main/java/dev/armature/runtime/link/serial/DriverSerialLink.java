package dev.armature.runtime.link.serial;

import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.ReplyParser;
import dev.armature.api.driver.SerialLink;
import dev.armature.runtime.link.DriverCall;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** The serial port as a driver sees it: usable only during a call from its bus's thread. */
public record DriverSerialLink(Supplier<? extends DriverCall> current) implements SerialLink {
  @Override
  public void send(byte[] frame) throws IOException {
    DriverCall call = current.get();
    call.lendFor(() -> wire(call).send(call, frame));
  }

  @Override
  public <T> T exchange(Exchange<T> exchange) throws IOException {
    DriverCall call = current.get();
    // A parser is driver code too, and can hang like any other.
    Exchange<T> watched =
        Exchange.variable(
                exchange.request(), exchange.replyLength(), call.watched(exchange.parser()))
            .allowing(exchange.extraTime());
    return call.lend(
        () -> wire(call).exchange(call, exchange.isRepeatable() ? watched.repeatable() : watched));
  }

  @Override
  public <T> Optional<T> listen(ReplyParser<T> parser, Duration timeout) throws IOException {
    DriverCall call = current.get();
    return call.lend(() -> wire(call).listen(call, call.watched(parser), timeout));
  }

  @Override
  public void pause(Duration duration) throws IOException {
    DriverCall call = current.get();
    call.lendFor(() -> wire(call).pause(call, duration));
  }

  @Override
  public int baud() {
    return wire(current.get()).baud();
  }

  @Override
  public void switchBaud(int baud) throws IOException {
    DriverCall call = current.get();
    call.lendFor(() -> wire(call).switchBaud(baud));
  }

  private static SerialWire wire(DriverCall call) {
    return SerialWire.of(call.links());
  }
}
