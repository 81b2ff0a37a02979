package dev.armature.remote.http.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.remote.http.access.Role;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.NotEmpty;

class RouteTest {
  private final Route stop =
      Route.api("POST /devices/{id}/stop", Role.VIEWER, Route.Kind.STOP, call -> "");

  @Property(tries = 200)
  void aVariableIsExactlyOneSegment(@ForAll @NotEmpty String id) {
    Assume.that(!id.contains("/"));

    List<String> path = Route.segments("/api/v1/devices/" + id + "/stop");

    assertThat(stop.isAt(path)).isTrue();
    assertThat(stop.variables(path)).containsExactly(id);
    assertThat(List.of(id + "/more/stop", "left/stop" + id, "/stop"))
        .noneMatch(rest -> stop.isAt(Route.segments("/api/v1/devices/" + rest)));
  }
}
