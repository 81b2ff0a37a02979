package dev.armature.simulator.supermodified;

import dev.armature.simulator.Board;
import dev.armature.simulator.BoardSettings;
import dev.armature.simulator.BoardType;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** Makes simulated SuperModifieds. */
@Component
public final class SuperModifiedBoardType implements BoardType {
  @Override
  public String name() {
    return "supermodified";
  }

  @Override
  public Map<String, String> defaults() {
    return Map.of("address", "4", "baud", "115200", "maxRpm", "60");
  }

  @Override
  public Board create(BoardSettings settings, long now) {
    int id = settings.integer("address", 4);
    int baud = settings.integer("baud", 115_200);
    if (id < 1 || id > 255 || baud < 600 || baud > 115_200) {
      throw new IllegalArgumentException(
          "address must be from 1 to 255, and baud from 600 to 115200");
    }
    return new SuperModifiedBoard(id, baud, ShaftMounting.of(settings), now);
  }
}
