package dev.armature.guardian.process;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;

/** The guardian process. It stops the motors when the gateway's heartbeat ends or pauses. */
public final class GuardianMain {
  /**
   * The gateway may have died just after a request. This lets the request and a reply that takes 50
   * ms to begin clear a two-wire bus, and is a gap that voids a half-sent frame on most boards.
   */
  private static final long CLEAR_THE_BUS_MILLIS = 80;

  private static final long REPEAT_MILLIS = 200;

  private GuardianMain() {}

  /**
   * Takes the milliseconds of silence that mean a freeze, and the lock file of the gateway's home.
   */
  public static void main(String[] arguments) throws InterruptedException {
    long silenceLimit = Long.parseLong(arguments[0]);
    PipeReader pipe = new PipeReader(System.in);
    pipe.start();
    new Thread(LocalPortWriter::warmUp).start();
    GuardedPorts ports = new GuardedPorts();
    boolean acted = false;
    for (PipeReader.Message message = pipe.next(silenceLimit);
        message != PipeReader.Signal.GONE;
        message = pipe.next(silenceLimit)) {
      if (message != PipeReader.Signal.SILENCE) {
        acted = false;
        ports.cancel();
        if (message instanceof PipeReader.Scripts news) {
          ports.guard(news.scripts());
        }
        tell(PipeProtocol.BEAT);
      } else if (!acted && !ports.isEmpty()) {
        acted = true;
        ports.stopMotors(0);
        tell(PipeProtocol.ACTED);
      } else {
        ports.repeat();
      }
    }
    if (!ports.isEmpty()) {
      ports.finish();
      ports.stopMotors(CLEAR_THE_BUS_MILLIS);
      ports.finish();
      StopFrameSender.report("the gateway ended with ports open, so stop frames were sent.");
      persist(ports, Path.of(arguments[1]));
    }
  }

  /** Goes on with the boards that may not have heard, until a gateway can take over. */
  private static void persist(GuardedPorts ports, Path lockFile) throws InterruptedException {
    ports.leaveLockedPorts();
    for (int round = 0; !isGatewayBack(lockFile) && ports.repeat(); round++) {
      if (round == 0) {
        StopFrameSender.report(
            "a board may not have heard them, so process %s repeats them until the gateway is started again."
                .formatted(ProcessHandle.current().pid()));
      }
      ports.finish();
      Thread.sleep(REPEAT_MILLIS);
      ports.leaveLockedPorts();
    }
  }

  /** Also true once the home has been deleted. A running gateway locks the file's second byte. */
  private static boolean isGatewayBack(Path lockFile) {
    try (FileChannel file = FileChannel.open(lockFile);
        FileLock ours = file.tryLock(1, 1, true)) {
      return ours == null;
    } catch (IOException e) {
      return true;
    }
  }

  private static void tell(int news) {
    System.out.write(news);
    System.out.flush();
  }
}
