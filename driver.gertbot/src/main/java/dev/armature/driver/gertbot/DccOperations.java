package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Model trains: track power, and packets handed to the board no faster than it can send them. */
final class DccOperations {
  private static final int MOST_WAITING = 64;
  private static final String ALL = "all";

  /** A packet of three bytes with the usual preamble, 42 bits, takes a board about 72 ms. */
  private static final long NANOS_PER_BIT = 72_000_000 / 42;

  /** The longest bit on the rails, which sets the pace once a packet is repeated often. */
  private static final long NANOS_PER_REPEATED_BIT = 232_000;

  /** The gap that the board leaves after a reset packet. */
  private static final long GAP_NANOS = 20_000_000;

  private record Packet(int channels, byte[] bytes) {}

  private final BoardLink board;
  private final List<TrackOutput> tracks;
  private final Deque<Packet> waiting = new ArrayDeque<>();
  private int repeat = 4;
  private int preamble = 14;
  private boolean idlePackets = true;
  private long freeAt;

  DccOperations(BoardLink board, List<TrackOutput> tracks) {
    this.board = board;
    this.tracks = tracks;
    this.freeAt = board.now();
  }

  List<Operation> operations() {
    if (tracks.isEmpty()) {
      return List.of();
    }
    List<String> choices =
        Stream.concat(Stream.of(ALL), tracks.stream().map(track -> String.valueOf(track.channel)))
            .toList();
    Parameter channel =
        Parameter.choice("channel", "The channel of the track.", choices).orElse(ALL);
    return List.of(
        Signature.named("dcc-power", "Switches a DCC track on or off.")
            .takes(channel, Parameter.bool("on", "Whether the track has power."))
            .does(this::power)
            .affects(Operation.Effect.POWERS),
        Signature.named("dcc-send", "Queues a DCC packet for tracks that have power.")
            .takes(
                channel,
                Parameter.bytes("packet", "Its address and data, without the checksum.")
                    .range(2, 5))
            .gives(Parameter.integer("waiting", "The packets that the board has yet to be given."))
            .does(this::send)
            .affects(Operation.Effect.POWERS),
        Signature.named("dcc-set-up", "Sets how the board sends DCC packets.")
            .takes(
                Parameter.integer("repeat", "How often each packet is sent.")
                    .range(4, 255)
                    .orElse(4L),
                Parameter.integer("preamble", "Its length.").range(14, 255).in("bits").orElse(14L),
                Parameter.bool("idlePackets", "Off for programming a decoder.").orElse(true))
            .does(this::setUp));
  }

  /** Drops the packets that are waiting. */
  void cancel() {
    waiting.clear();
  }

  /** Hands the board the next packet if it has had time for the last. */
  void pump() throws IOException {
    Packet next = waiting.peek();
    if (next == null || board.now() - freeAt < 0) {
      return;
    }
    board.write(GertbotFrames.dccPacket(board.id(0), next.channels(), next.bytes()));
    waiting.remove();
    int bits = preamble + 9 * (next.bytes().length + 1) + 1;
    freeAt =
        board.now() + bits * Math.max(NANOS_PER_BIT, repeat * NANOS_PER_REPEATED_BIT) + GAP_NANOS;
    if (!waiting.isEmpty()) {
      wake();
    }
  }

  /** Schedules the next packet. If a stop overtakes that step, the next poll sends the packet. */
  private void wake() {
    board.context().later(Duration.ofNanos(Math.max(0, freeAt - board.now())), this::pump);
  }

  private Map<String, ?> power(Arguments arguments) throws IOException {
    List<TrackOutput> chosen = chosen(arguments);
    if (!arguments.bool("on")) {
      int off = mask(chosen);
      waiting.removeIf(packet -> (packet.channels() & ~off) == 0);
      board.stop(chosen, StopMode.RELEASE);
      return Map.of();
    }
    if (board.health().readStatus().halted()) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED, "The HALT line is low. Release it first.");
    }
    for (TrackOutput track : chosen) {
      track.powerOn();
    }
    writeSetUp();
    return Map.of();
  }

  private Map<String, ?> send(Arguments arguments) throws IOException {
    int channels = mask(chosen(arguments).stream().filter(TrackOutput::active).toList());
    if (channels == 0) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "The track has no power. Switch it on with dcc-power first.");
    }
    if (waiting.size() == MOST_WAITING) {
      throw new DeviceException(
          DeviceException.Reason.BUSY,
          MOST_WAITING + " DCC packets are waiting. Send about ten a second at most.");
    }
    waiting.add(new Packet(channels, arguments.bytes("packet")));
    try {
      pump();
    } catch (OvertakenException e) {
      waiting.removeLast();
      throw e;
    }
    if (waiting.size() == 1) {
      wake();
    }
    return Map.of("waiting", waiting.size());
  }

  private Map<String, ?> setUp(Arguments arguments) throws IOException {
    repeat = arguments.integer("repeat");
    preamble = arguments.integer("preamble");
    idlePackets = arguments.bool("idlePackets");
    writeSetUp();
    return Map.of();
  }

  private void writeSetUp() throws IOException {
    for (TrackOutput track : tracks) {
      board.write(GertbotFrames.dccSetUp(track.id, repeat, preamble, idlePackets));
    }
  }

  private List<TrackOutput> chosen(Arguments arguments) {
    String choice = arguments.text("channel");
    return tracks.stream()
        .filter(track -> choice.equals(ALL) || choice.equals(String.valueOf(track.channel)))
        .toList();
  }

  private static int mask(List<TrackOutput> tracks) {
    return tracks.stream().mapToInt(track -> 1 << track.channel).sum();
  }
}
