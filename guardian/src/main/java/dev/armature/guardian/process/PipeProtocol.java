package dev.armature.guardian.process;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What passes between the gateway and its guardian, on the guardian's standard input and output.
 * Both ends come from one jar, so the format is free to change.
 */
public final class PipeProtocol {
  /** The gateway's heartbeat, and the guardian's answer to any message. */
  public static final int BEAT = 'B';

  /** From the gateway: the scripts for all ports follow. */
  public static final int SCRIPTS = 'S';

  /** From the guardian: the beats stopped, and it has acted. */
  public static final int ACTED = 'A';

  private PipeProtocol() {}

  /** Writes a {@link #SCRIPTS} message. */
  public static void writeScripts(DataOutputStream out, List<StopScript> scripts)
      throws IOException {
    out.write(SCRIPTS);
    out.writeInt(scripts.size());
    for (StopScript script : scripts) {
      out.writeUTF(script.address());
      out.writeInt(script.baud());
      out.writeBoolean(script.running());
      out.writeBoolean(script.owed());
      out.writeInt(script.steps().size());
      for (StopScript.Step step : script.steps()) {
        out.writeInt(step.bytes().length);
        out.write(step.bytes());
        out.writeLong(step.pauseNanos());
      }
    }
  }

  /** Reads what follows {@link #SCRIPTS}: all of it, or it throws. */
  static List<StopScript> readScripts(DataInputStream in) throws IOException {
    List<StopScript> scripts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String address = in.readUTF();
      int baud = in.readInt();
      boolean running = in.readBoolean();
      boolean owed = in.readBoolean();
      List<StopScript.Step> steps = new ArrayList<>();
      for (int stepsLeft = in.readInt(); stepsLeft > 0; stepsLeft--) {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        steps.add(new StopScript.Step(bytes, in.readLong()));
      }
      scripts.add(new StopScript(address, baud, running, owed, steps));
    }
    return scripts;
  }
}
