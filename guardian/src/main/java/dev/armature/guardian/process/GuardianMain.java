package dev.armature.guardian.process;

/** The guardian process. It stops the motors when the gateway's heartbeat ends or pauses. */
public final class GuardianMain {
  /**
   * The gateway may have died just after a request. This lets the request and a reply that takes 50
   * ms to begin clear a two-wire bus, and is a gap that voids a half-sent frame on most boards.
   */
  private static final long CLEAR_THE_BUS_MILLIS = 80;

  private GuardianMain() {}

  /** Takes the milliseconds of silence that mean a freeze. */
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
      }
    }
    if (!ports.isEmpty()) {
      ports.finish();
      ports.stopMotors(CLEAR_THE_BUS_MILLIS);
      ports.finish();
      StopFrameSender.report("the gateway ended with ports open, so stop frames were sent.");
    }
  }

  private static void tell(int news) {
    System.out.write(news);
    System.out.flush();
  }
}
