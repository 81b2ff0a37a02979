package dev.armature.simulator.motormindc;

import dev.armature.simulator.Board;
import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.BoardType;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** Makes simulated Motor Mind Cs. */
@Component
public final class MotorMindCBoardType implements BoardType {
  @Override
  public String name() {
    return "motormindc";
  }

  @Override
  public Map<String, String> defaults() {
    return Map.of("address", "1", "baud", "38400", "motors", "2");
  }

  @Override
  public Board create(BoardSettings settings, long now) {
    return new MotorMindCBoard(Jumpers.of(settings), now);
  }
}
