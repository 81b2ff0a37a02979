package dev.armature.driver.gertbot;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Operation.Output;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import dev.armature.api.driver.StopMode;
import dev.armature.driver.gertbot.wire.DccSpeed;
import dev.armature.driver.gertbot.wire.GertbotFrames;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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

  /** How much the board may still have to send when it is given a stop. */
  private static final long STOP_BACKLOG_NANOS = 300_000_000;

  private record Packet(int channels, byte[] bytes) {
    boolean isStop() {
      return DccSpeed.of(bytes).filter(speed -> !speed.moves()).isPresent();
    }
  }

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
            .switches(this::trackPower),
        Signature.named("dcc-send", "Queues a DCC packet for tracks that have power.")
            .takes(
                channel,
                Parameter.bytes("packet", "Its address and data, without the checksum.")
                    .range(2, 5))
            .gives(Parameter.integer("waiting", "The packets that the board has yet to be given."))
            .does(this::send)
            .switches(this::locomotive),
        Signature.named("dcc-set-up", "Sets how the board sends DCC packets.")
            .takes(
                Parameter.integer("repeat", "How often each packet is sent.")
                    .range(4, 255)
                    .orElse(4L),
                Parameter.integer("preamble", "Its length.").range(14, 255).in("bits").orElse(14L),
                Parameter.bool("idlePackets", "Off for programming a decoder.").orElse(true))
            .does(this::setUp)
            .configures());
  }

  /** Drops the packets that are waiting. */
  void cancel() {
    waiting.clear();
  }

  /** Hands the board the next packet if it has had time for the last. */
  void pump() throws IOException {
    Packet next = waiting.peek();
    long backlog = Math.max(0, freeAt - board.now());
    if (next == null || backlog > (next.isStop() ? STOP_BACKLOG_NANOS : 0)) {
      return;
    }
    board.write(GertbotFrames.dccPacket(board.id(0), next.channels(), next.bytes()));
    waiting.remove();
    int bits = preamble + 9 * (next.bytes().length + 1) + 1;
    long nanosPerBit = Math.max(NANOS_PER_BIT, repeat * NANOS_PER_REPEATED_BIT);
    freeAt = board.now() + backlog + bits * nanosPerBit + GAP_NANOS;
    if (!waiting.isEmpty()) {
      wake();
    }
  }

  /** Schedules the next packet. If a stop overtakes that step, the next poll sends the packet. */
  private void wake() {
    board.context().later(Duration.ofNanos(Math.max(0, freeAt - board.now())), this::pump);
  }

  private Optional<Output> trackPower(Arguments arguments) {
    List<TrackOutput> chosen = chosen(arguments);
    return Optional.of(new Output(name(chosen), arguments.bool("on"), () -> powerOff(chosen)));
  }

  private Optional<Output> locomotive(Arguments arguments) {
    List<TrackOutput> chosen = chosen(arguments);
    return DccSpeed.of(arguments.bytes("packet"))
        .map(
            speed ->
                new Output(
                    name(chosen) + ".locomotive" + speed.address(),
                    speed.moves(),
                    () -> sendStop(chosen, speed.stop())));
  }

  private void powerOff(List<TrackOutput> chosen) throws IOException {
    int off = mask(chosen);
    waiting.removeIf(packet -> (packet.channels() & ~off) == 0);
    board.stop(chosen, StopMode.RELEASE);
  }

  private Map<String, ?> power(Arguments arguments) throws IOException {
    List<TrackOutput> chosen = chosen(arguments);
    if (!arguments.bool("on")) {
      powerOff(chosen);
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
    Packet packet = new Packet(powered(chosen(arguments)), arguments.bytes("packet"));
    if (packet.isStop()) {
      sendStop(chosen(arguments), packet.bytes());
      return Map.of("waiting", waiting.size());
    }
    if (packet.channels() == 0) {
      throw new DeviceException(
          DeviceException.Reason.REFUSED,
          "The track has no power. Switch it on with dcc-power first.");
    }
    if (waiting.size() >= MOST_WAITING) {
      throw new DeviceException(
          DeviceException.Reason.BUSY,
          MOST_WAITING + " DCC packets are waiting. Send about ten a second at most.");
    }
    waiting.add(packet);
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

  /** Sends a stop ahead of all that waits, and discards the speeds that it replaces. */
  private void sendStop(List<TrackOutput> chosen, byte[] bytes) throws IOException {
    int channels = powered(chosen);
    if (channels == 0) {
      return;
    }
    DccSpeed stop = DccSpeed.of(bytes).orElseThrow();
    List<Packet> earlier = List.copyOf(waiting);
    waiting.clear();
    waiting.add(new Packet(channels, bytes));
    for (Packet packet : earlier) {
      boolean replaced = DccSpeed.of(packet.bytes()).filter(stop::covers).isPresent();
      int left = replaced ? packet.channels() & ~channels : packet.channels();
      if (left != 0) {
        waiting.add(new Packet(left, packet.bytes()));
      }
    }
    pump();
    if (earlier.isEmpty() && !waiting.isEmpty()) {
      wake();
    }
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

  private static String name(List<TrackOutput> tracks) {
    return tracks.stream().map(track -> "track" + track.channel).collect(Collectors.joining("+"));
  }

  private static int powered(List<TrackOutput> tracks) {
    return mask(tracks.stream().filter(TrackOutput::active).toList());
  }

  private static int mask(List<TrackOutput> tracks) {
    return tracks.stream().mapToInt(track -> 1 << track.channel).sum();
  }
}
