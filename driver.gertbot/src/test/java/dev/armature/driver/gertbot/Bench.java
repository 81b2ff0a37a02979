package dev.armature.driver.gertbot;

import dev.armature.api.Device;
import dev.armature.api.Fault;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Quality;
import dev.armature.api.Quantity;
import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.StopMode;
import dev.armature.sdk.Rig;
import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.BoardType;
import dev.armature.simulator.Reply;
import dev.armature.simulator.SerialBoard;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.gertbot.GertbotBoard;
import dev.armature.simulator.gertbot.GertbotBoardType;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * A {@link Rig} with one board, whose driver and motors live in a time that passes only with the
 * bytes on the wire and with {@link #pass}. Polls come only when asked for, so runs repeat exactly.
 */
final class Bench implements AutoCloseable {
  static final String NAME = "bot";

  /** What {@link #tamper} returns for a byte that is lost. */
  static final int LOST = -1;

  private static final long BYTE_NANOS = 173_611;

  final Rig rig;
  private final AtomicLong clock = new AtomicLong();
  private final Map<String, String> quirks;
  private volatile IntUnaryOperator tampering = IntUnaryOperator.identity();

  /** Makes a bench for a board with these quirks, as {@code key=value}. */
  Bench(String... quirks) {
    this.quirks = settings(quirks);
    rig = Rig.of(driver(), Simulator.unpaced().add(new Type()));
  }

  static Map<String, String> settings(String... lines) {
    Map<String, String> settings = new HashMap<>();
    for (String line : String.join(" ", lines).split(" +", -1)) {
      if (!line.isEmpty()) {
        settings.put(line.substring(0, line.indexOf('=')), line.substring(line.indexOf('=') + 1));
      }
    }
    return settings;
  }

  /** Returns the simulated board, in real time, with these quirks. */
  static BoardType withQuirks(String quirks) {
    BoardType real = new GertbotBoardType();
    return new BoardType() {
      @Override
      public String name() {
        return real.name();
      }

      @Override
      public Map<String, String> defaults() {
        Map<String, String> all = settings(quirks);
        all.putAll(real.defaults());
        return all;
      }

      @Override
      public SerialBoard create(BoardSettings settings, long now) {
        return (SerialBoard) real.create(settings, now);
      }
    };
  }

  static List<String> faults(Device device) {
    return device.reading().faults().stream().map(Fault::code).toList();
  }

  static boolean inDoubt(Device device) {
    return device.reading().get(Quantity.POSITION).orElseThrow().quality() == Quality.INEXACT;
  }

  /** Returns all that the host has sent on a board's wire since its traffic was cleared. */
  static String sent(SimulatedBoard board) {
    return board.wire().traffic().stream()
        .filter(Traffic::fromHost)
        .map(each -> HexFormat.ofDelimiter(" ").withUpperCase().formatHex(each.bytes()))
        .collect(Collectors.joining(" "));
  }

  SimulatedBoard connect(String... settings) {
    rig.resumePolls();
    SimulatedBoard board = rig.connect(NAME, settings("pollMs=1", String.join(" ", settings)));
    rig.holdPolls();
    return board;
  }

  SimulatedBoard board() {
    return rig.board(NAME);
  }

  Shaft shaft(String channel) {
    return board().shaft(channel);
  }

  Map<String, Object> operate(String operation, String... arguments) {
    return rig.operate(NAME, operation, settings(arguments));
  }

  /** Lets time pass with no poll. */
  void skip(double seconds) {
    clock.addAndGet((long) (seconds * 1e9));
  }

  /** Lets time pass, then polls. */
  void pass(double seconds) {
    skip(seconds);
    rig.await(NAME, Rig.State.ONLINE);
    rig.poll(NAME);
  }

  /** Polls four times a second until a move has ended. */
  MoveOutcome finish(CompletableFuture<MoveOutcome> move) {
    for (int polls = 0; !move.isDone(); polls++) {
      if (polls == 2000) {
        throw new AssertionError("The move does not end.");
      }
      pass(0.25);
    }
    return move.join();
  }

  /** Looks at the board itself, or changes it. */
  <T> T inside(BiFunction<GertbotBoard, Long, T> action) {
    return board().with(Clocked.class, (board, now) -> action.apply(board.inner, clock.get()));
  }

  /** Gives the board bytes behind the gateway's back. */
  void feed(byte[] bytes) {
    inside(
        (board, now) -> {
          for (byte each : bytes) {
            board.receive(each & 0xFF, clock.addAndGet(BYTE_NANOS));
          }
          return board;
        });
  }

  void feed(String hex) {
    feed(HexFormat.ofDelimiter(" ").parseHex(hex));
  }

  /** Changes or loses one of the host's next bytes, counted from 0. */
  void tamper(int index, int replacement) {
    AtomicLong seen = new AtomicLong();
    tampering = value -> seen.getAndIncrement() == index ? replacement : value;
  }

  /** Sends the next frames of one command to an absent board, by clearing their id. */
  void misdirect(int command, int frames) {
    AtomicInteger before = new AtomicInteger();
    AtomicInteger left = new AtomicInteger(frames);
    tampering =
        value -> {
          int start = before.getAndUpdate(last -> (last << 8 | value) & 0xFFFF);
          return start == (0xA000 | command) && left.getAndDecrement() > 0 ? 0 : value;
        };
  }

  /** Returns the driver, on this bench's clock. */
  Driver driver() {
    Driver real = new GertbotDriver();
    return new Driver() {
      @Override
      public DriverType type() {
        return real.type();
      }

      @Override
      public Controller open(ControllerContext context) {
        Object clocked =
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ControllerContext.class},
                (proxy, method, arguments) ->
                    method.getName().equals("nanoTime")
                        ? clock.get()
                        : method.invoke(context, arguments));
        return real.open((ControllerContext) clocked);
      }

      @Override
      public List<Frame> resync() {
        return real.resync();
      }

      @Override
      public List<Frame> broadcastStop(StopMode mode) {
        return real.broadcastStop(mode);
      }
    };
  }

  @Override
  public void close() {
    rig.close();
  }

  private final class Type implements BoardType {
    private final BoardType real = new GertbotBoardType();

    @Override
    public String name() {
      return real.name();
    }

    @Override
    public Map<String, String> defaults() {
      return real.defaults();
    }

    @Override
    public SerialBoard create(BoardSettings settings, long now) {
      Map<String, String> all = new HashMap<>(settings.values());
      all.putAll(quirks);
      return new Clocked((GertbotBoard) real.create(new BoardSettings(all), clock.get()));
    }
  }

  private final class Clocked implements SerialBoard {
    private final GertbotBoard inner;

    Clocked(GertbotBoard inner) {
      this.inner = inner;
    }

    @Override
    public Optional<Reply> receive(int value, long now) {
      int arrived = tampering.applyAsInt(value);
      long time = clock.addAndGet(BYTE_NANOS);
      return arrived == LOST ? Optional.empty() : inner.receive(arrived, time);
    }

    @Override
    public int address() {
      return inner.address();
    }

    @Override
    public int baud() {
      return inner.baud();
    }

    @Override
    public Map<String, Shaft> shafts(long now) {
      return inner.shafts(clock.get());
    }

    @Override
    public void powerCycle(long now) {
      inner.powerCycle(clock.get());
    }

    @Override
    public Map<String, String> faults() {
      return inner.faults();
    }

    @Override
    public void setFault(String name, boolean on, long now) {
      inner.setFault(name, on, clock.get());
    }
  }
}
