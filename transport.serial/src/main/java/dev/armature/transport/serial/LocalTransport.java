package dev.armature.transport.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.armature.api.link.Endpoint;
import dev.armature.api.link.Location;
import dev.armature.api.link.SerialConnection;
import dev.armature.api.link.SerialTransport;
import dev.armature.internal.support.AdapterNames;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.slf4j.LoggerFactory;

/** Opens this computer's serial ports, by any path that leads to one. */
@Component
public final class LocalTransport implements SerialTransport {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Function<String, PortControl> controls;

  /** Makes the transport, which loads no native code until it is used. */
  public LocalTransport() {
    this(PortControl::of);
  }

  LocalTransport(Function<String, PortControl> controls) {
    this.controls = controls;
  }

  @Override
  public boolean accepts(String port) {
    return !port.equals("sim") && !port.startsWith("sim:") && !port.contains("://");
  }

  @Override
  public String identify(Endpoint endpoint) {
    String name = endpoint.location();
    try {
      return WINDOWS ? name.toUpperCase(Locale.ROOT) : Path.of(name).toRealPath().toString();
    } catch (IOException | InvalidPathException absent) {
      return name;
    }
  }

  @Override
  public Optional<String> adapter(Endpoint endpoint) {
    return AdapterNames.byId(AdapterNames.dev(), endpoint.location()).map(Path::toString);
  }

  @Override
  public SerialConnection open(Endpoint endpoint, int baud) throws IOException {
    String name = endpoint.location();
    String device = identify(endpoint);
    // Given a path that is missing, jSerialComm would open its namesake in /dev.
    if (!WINDOWS && !new File(device).exists()) {
      throw OpenFailure.absent(name, ports());
    }
    if (!WINDOWS && (Files.isRegularFile(Path.of(device)) || Files.isDirectory(Path.of(device)))) {
      throw OpenFailure.notSerial(name);
    }
    boolean rs485 = Boolean.parseBoolean(endpoint.settings().get("rs485"));
    SerialPort port = configured(name, device, baud, rs485);
    if (baud <= 0 || !port.openPort(0)) {
      throw OpenFailure.of(name, device, baud, baud <= 0 ? OpenFailure.EINVAL : errno(port));
    }
    PortControl control = controls.apply(device);
    LocalPort connection = new LocalPort(name, device, port, control);
    if (rs485 && !control.mayControlDirection()) {
      connection.close();
      throw new IOException(
          name
              + " has no RS-485 direction control in its kernel driver. Remove rs485 from the"
              + " settings: a USB adapter switches direction by itself.");
    }
    return connection;
  }

  @Override
  public List<Location> ports() {
    Map<String, String> devices = new HashMap<>();
    try {
      SerialLibrary.load();
      for (SerialPort port : SerialPort.getCommPorts()) {
        devices.put(
            WINDOWS ? port.getSystemPortName() : port.getSystemPortPath(),
            port.getPortDescription());
      }
    } catch (IOException | LinkageError e) {
      LoggerFactory.getLogger(LocalTransport.class).warn("{}", e.getMessage());
    }
    // jSerialComm also lists whatever this process has open, such as a pseudo-terminal.
    devices.values().removeIf("User-Specified Port"::equals);
    return PortNames.list(devices, AdapterNames.dev());
  }

  private static SerialPort configured(String name, String device, int baud, boolean rs485)
      throws IOException {
    SerialLibrary.load();
    try {
      // A new object each time, since one keeps the device that a link first led to.
      SerialPort port = SerialPort.getCommPort(device);
      port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
      port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
      if (rs485) {
        port.setRs485ModeParameters(true, true, 0, 0);
      } else {
        // Else it would switch off what the device tree has switched on.
        port.disableRs485ModeControl();
      }
      return port;
    } catch (SerialPortInvalidPortException e) {
      throw OpenFailure.absent(name, List.of());
    } catch (LinkageError e) {
      throw SerialLibrary.notLoaded(e);
    }
  }

  /** Returns why a port did not open, as Linux would number it. */
  private static int errno(SerialPort port) {
    int code = port.getLastErrorCode();
    if (WINDOWS) {
      return code == 5 ? OpenFailure.EBUSY : code == 2 ? OpenFailure.ENODEV : -code;
    }
    return code;
  }
}
