package dev.armature.bench.probe;

import com.fazecast.jSerialComm.SerialPort;
import dev.armature.api.DeviceException;
import dev.armature.api.EmergencyStop;
import dev.armature.api.Motor;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Gateway;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Measures on request, and answers with numbers. Baselines run here too, so that they have the
 * gateway's JVM, options and Jetty. It asks for no login, and so belongs in no real gateway.
 */
@Component(service = Servlet.class, property = "osgi.http.whiteboard.servlet.pattern=/probe/*")
@SuppressWarnings("serial") // A whiteboard servlet is never serialized.
public final class ProbeServlet extends HttpServlet {
  /** The manifest header that names the folder of the pseudo-terminals. */
  public static final String PORTS_HEADER = "Bench-Ports";

  /** The power of every timed command, and of the last set-point of a flood. */
  public static final double POWER = 0.5;

  private static final Client CLIENT = new Client("bundle", "probe");
  private static final int READ_LIMIT_MILLIS = 5000;

  private final Path ports;
  private final Gateway gateway;
  private final EmergencyStop emergencyStop;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  volatile List<Motor> motors = List.of();

  @Activate
  public ProbeServlet(
      BundleContext context, @Reference Gateway gateway, @Reference EmergencyStop emergencyStop) {
    this.ports = Path.of(context.getBundle().getHeaders().get(PORTS_HEADER));
    this.gateway = gateway;
    this.emergencyStop = emergencyStop;
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (request.getPathInfo().equals("/empty")) {
      // Left unread, a body could cost the connection.
      request.getInputStream().skipNBytes(Math.max(0, request.getContentLengthLong()));
      return;
    }
    long[] numbers =
        switch (request.getPathInfo()) {
          case "/commands" -> commands(motor(request), number(request, "count"));
          case "/bare" -> bare(request);
          case "/trip" -> trip();
          case "/failure" -> failure(motor(request));
          case "/flood" ->
              flood(motor(request).id(), number(request, "count"), number(request, "interval"));
          case "/heap" -> heap();
          default -> throw new IOException("There is no measurement " + request.getPathInfo());
        };
    response
        .getWriter()
        .print(Arrays.stream(numbers).mapToObj(Long::toString).collect(Collectors.joining(" ")));
  }

  private static long[] commands(Motor motor, int count) {
    long[] times = new long[count];
    for (int i = 0; i < count; i++) {
      long start = System.nanoTime();
      motor.setPower(POWER);
      times[i] = System.nanoTime() - start;
    }
    return times;
  }

  /** The quickest way that the library has: one write and one blocking read, on this thread. */
  private long[] bare(HttpServletRequest request) throws IOException {
    byte[] frame = HexFormat.of().parseHex(request.getParameter("frame"));
    byte[] reply = new byte[number(request, "reply")];
    long[] times = new long[number(request, "count")];
    Path link = ports.resolve(Path.of(request.getParameter("port")).getFileName());
    SerialPort port = SerialPort.getCommPort(link.toRealPath().toString());
    port.setBaudRate(number(request, "baud"));
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_BLOCKING, READ_LIMIT_MILLIS, 0);
    if (!port.openPort(0)) {
      throw new IOException(link + " does not open.");
    }
    try {
      for (int i = 0; i < times.length; i++) {
        long start = System.nanoTime();
        port.writeBytes(frame, frame.length);
        int count = port.readBytes(reply, reply.length);
        times[i] = System.nanoTime() - start;
        if (count != reply.length) {
          throw new IOException("The board on " + link + " did not answer.");
        }
      }
      return times;
    } finally {
      port.closePort();
    }
  }

  private long[] trip() {
    long start = System.nanoTime();
    emergencyStop.trip("a benchmark");
    return new long[] {start};
  }

  private static long[] failure(Motor motor) throws IOException {
    try {
      motor.setPower(POWER);
    } catch (DeviceException e) {
      long now = System.nanoTime();
      if (e.reason() != DeviceException.Reason.NO_REPLY) {
        throw e;
      }
      return new long[] {now};
    }
    throw new IOException("The board answered.");
  }

  /** {@link Motor} waits for the board, so this goes in where HTTP and MQTT do. */
  private long[] flood(String motor, int count, long interval) {
    long first = System.nanoTime();
    for (int i = 0; i < count - 1; i++) {
      double power = 0.1 + 0.3 * i / count;
      var unused = gateway.submit(CLIENT, List.of(new Command(motor, Action.power(power))));
      LockSupport.parkNanos(first + (i + 1) * interval - System.nanoTime());
    }
    long last = System.nanoTime();
    gateway.submit(CLIENT, List.of(new Command(motor, Action.power(POWER)))).join();
    return new long[] {first, last};
  }

  /** The serial collector leaves some dead objects in place, but for every fourth collection. */
  private static long[] heap() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      ManagementFactory.getMemoryMXBean().gc();
      long used =
          ManagementFactory.getMemoryPoolMXBeans().stream()
              .filter(pool -> pool.getCollectionUsage() != null)
              .mapToLong(pool -> pool.getCollectionUsage().getUsed())
              .sum();
      least = Math.min(least, used);
    }
    return new long[] {least};
  }

  private Motor motor(HttpServletRequest request) {
    String id = request.getParameter("motor");
    return motors.stream().filter(motor -> motor.id().equals(id)).findFirst().orElseThrow();
  }

  private static int number(HttpServletRequest request, String name) {
    return Integer.parseInt(request.getParameter(name));
  }
}
