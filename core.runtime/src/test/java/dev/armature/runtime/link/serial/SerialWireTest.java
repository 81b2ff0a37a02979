package dev.armature.runtime.link.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.runtime.link.LinkUser;
import dev.armature.runtime.link.TrafficCounter;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class SerialWireTest {
  private static final byte[] ACK = {6};

  /** A port that answers each write from a script, in pieces of a given size. */
  private static final class Scripted implements SerialTransport, SerialConnection, LinkUser {
    final Deque<Byte> input = new ArrayDeque<>();
    final Deque<byte[]> answers = new ArrayDeque<>();
    final List<byte[]> written = new ArrayList<>();
    final Terms terms =
        new Terms("c", Duration.ZERO, Optional.of(Duration.ofMillis(2)), new TrafficCounter());
    final SerialWire wire = new SerialWire(this, new PortSetUp(4_000_000, false), () -> {});
    boolean echoes;
    boolean urgent;
    long spareNanos;
    boolean stopWaits;
    int piece = 64;
    Runnable onWrite = () -> {};

    Scripted() throws IOException {
      wire.open(new Endpoint("c", "t", "p", Map.of()));
    }

    void arrive(byte[] bytes) {
      for (byte each : bytes) {
        input.add(each);
      }
    }

    byte[] exchange(byte[] request, byte[] answer) throws IOException {
      answers.add(answer);
      return wire.exchange(this, expecting(request, answer));
    }

    @Override
    public boolean accepts(String port) {
      return true;
    }

    @Override
    public SerialConnection open(Endpoint endpoint, int baud) {
      return this;
    }

    @Override
    public void write(byte[] frame) {
      onWrite.run();
      written.add(frame);
      arrive(echoes ? frame : new byte[0]);
      arrive(Objects.requireNonNullElse(answers.poll(), new byte[0]));
    }

    @Override
    public int read(byte[] buffer, long timeoutNanos) {
      int count = Math.min(input.size(), piece);
      IntStream.range(0, count).forEach(i -> buffer[i] = input.remove());
      return count;
    }

    @Override
    public void setBaud(int baud) {}

    @Override
    public Duration latency() {
      return Duration.ZERO;
    }

    @Override
    public void close() {}

    @Override
    public Terms terms() {
      return terms;
    }

    @Override
    public void checkpoint() throws OvertakenException {
      if (stopWaits) {
        throw new OvertakenException();
      }
    }

    @Override
    public long spareNanos() {
      return spareNanos;
    }

    @Override
    public boolean isUrgent() {
      return urgent;
    }

    @Override
    public int attempts() {
      return 3;
    }
  }

  private static Exchange<byte[]> expecting(byte[] request, byte[] answer) {
    return Exchange.fixed(
        request,
        answer.length,
        reply -> {
          if (!Arrays.equals(reply, answer)) {
            throw new BadReplyException("wrong bytes");
          }
          return reply;
        });
  }

  @Property(tries = 300)
  void theReplyIsFoundWithOrWithoutEchoHoweverTheBytesArrive(
      @ForAll @Size(max = 8) byte[] unanswered,
      @ForAll @Size(min = 1, max = 8) byte[] body,
      @ForAll @Size(min = 1, max = 8) byte[] data,
      @ForAll boolean echoes,
      @ForAll @IntRange(min = 1, max = 9) int piece)
      throws IOException {
    Scripted port = new Scripted();
    port.echoes = echoes;
    port.piece = piece;
    // As on the SuperModified, a reply begins like a request.
    byte[] request = Bytes.join(new byte[] {0x55, 4}, body, body.length);
    byte[] answer = Bytes.join(new byte[] {0x55, 1}, data, data.length);
    for (int round = 0; round < 2; round++) {
      port.wire.send(port, Bytes.join(new byte[] {0x55, 0}, unanswered, unanswered.length));
      assertThat(port.exchange(request, answer)).isEqualTo(answer);
    }
    assertThat(port.written).hasSize(4);
  }

  @Test
  void anEchoIsNeverTakenForADeadBoardsReply() throws IOException {
    Scripted port = new Scripted();
    port.echoes = true;
    byte[] request = {1, 2, 3};
    assertThatThrownBy(() -> port.wire.exchange(port, expecting(request, request)))
        .isInstanceOf(NoReplyException.class)
        .hasMessage("no reply within 2 ms");
  }

  @Test
  void aSlowWriteTakesNoneOfTheBoardsTime() throws IOException {
    Scripted port = new Scripted();
    AtomicLong out = new AtomicLong();
    port.onWrite =
        () -> {
          LockSupport.parkNanos(Duration.ofMillis(60).toNanos());
          out.set(System.nanoTime());
        };
    Exchange<byte[]> exchange = expecting(new byte[] {1}, ACK).allowing(Duration.ofMillis(48));
    assertThatThrownBy(() -> port.wire.exchange(port, exchange))
        .hasMessage("no reply within 50 ms");
    assertThat(Duration.ofNanos(System.nanoTime() - out.get()))
        .isGreaterThanOrEqualTo(Duration.ofMillis(50));
  }

  @Test
  void aReplyMayRepeatItsRequestOnAWireKnownNotToEcho() throws IOException {
    Scripted port = new Scripted();
    port.exchange(new byte[] {9}, ACK);
    assertThat(port.exchange(new byte[] {1, 2, 3}, new byte[] {1, 2, 3})).containsExactly(1, 2, 3);
  }

  @Test
  void anEchoThatBeginsInMidLifeCostsNoExchange() throws IOException {
    Scripted port = new Scripted();
    port.exchange(new byte[] {1, 2}, ACK);
    port.echoes = true;
    assertThat(port.exchange(new byte[] {1, 2}, ACK)).isEqualTo(ACK);
  }

  @Test
  void aLateReplyIsNotCreditedToTheNextRequest() throws IOException {
    Scripted port = new Scripted();
    Exchange<byte[]> exchange = expecting(new byte[] {1}, ACK);
    assertThatThrownBy(() -> port.wire.exchange(port, exchange))
        .isInstanceOf(NoReplyException.class);
    port.arrive(ACK);
    assertThatThrownBy(() -> port.wire.exchange(port, exchange))
        .isInstanceOf(NoReplyException.class);
    assertThat(port.written).as("neither was repeated").hasSize(2);
    assertThat(port.wire.trace())
        .map(each -> each.direction() + " " + each.hex())
        .containsExactly("out 01", "dropped 06", "out 01");
  }

  @Test
  void aRepeatableRequestOutlastsNoiseAndSilenceAndBothAreCounted() throws IOException {
    Scripted port = new Scripted();
    port.answers.addAll(List.of(new byte[] {7}, new byte[0], ACK));
    assertThat(port.wire.exchange(port, expecting(new byte[] {1}, ACK).repeatable()))
        .isEqualTo(ACK);
    ControllerView.Counters counters = port.terms.counter().counters();
    assertThat(List.of(counters.exchanges(), counters.timeouts(), counters.badFrames()))
        .containsExactly(3L, 1L, 1L);
  }

  @Test
  void aStopGoesOutAtOnceOnADisturbedWireAndAgainToBeConfirmed() throws IOException {
    Scripted port = new Scripted();
    port.urgent = true;
    port.arrive(new byte[] {99});
    port.answers.addAll(List.of(ACK, ACK));
    port.wire.exchange(port, expecting(new byte[] {1}, ACK).repeatable());
    assertThat(port.wire.trace())
        .map(each -> each.direction() + " " + each.hex())
        .containsExactly("dropped 63", "out 01", "dropped 06", "out 01", "in 06");
  }

  @Test
  void aStopDoesNotWaitForTheSpareTimeOfAScan() throws IOException {
    Scripted port = new Scripted();
    port.spareNanos = Duration.ofSeconds(20).toNanos();
    port.onWrite = () -> port.stopWaits = true;
    assertThatThrownBy(() -> port.wire.exchange(port, expecting(new byte[] {1}, ACK)))
        .isInstanceOf(OvertakenException.class);
    assertThat(port.written).hasSize(1);
  }
}
