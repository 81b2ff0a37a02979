package dev.armature.itest.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A listing in cnf/baseline, with one promise to a line. Lines may be added, and none may go.
 *
 * <p>A line "X requires Y" is the reverse, since it is a demand on the user. It may go, and may be
 * added only together with the line "X".
 */
record Baseline(Path file) {
  static final String REQUIRES = " requires ";

  static Baseline named(String name) {
    return new Baseline(Checkout.root().resolve("cnf/baseline/" + name + ".txt"));
  }

  /** Fails unless what is offered keeps every promise. Under cnf/renew-baseline, records it too. */
  void assertKeptBy(Collection<String> offered) throws IOException {
    assertKeptBy(offered, Boolean.getBoolean("baseline.renew"));
  }

  void assertKeptBy(Collection<String> offered, boolean renew) throws IOException {
    Set<String> today = new TreeSet<>(offered);
    Set<String> promised = new TreeSet<>(Files.readAllLines(file));
    List<String> broken = new ArrayList<>();
    for (String line : promised) {
      if (!today.contains(line) && !line.contains(REQUIRES)) {
        broken.add("Gone: " + line);
      }
    }
    for (String line : today) {
      int demand = line.indexOf(REQUIRES);
      if (demand >= 0 && !promised.contains(line) && promised.contains(line.substring(0, demand))) {
        broken.add("New demand: " + line);
      }
    }
    assertThat(broken).as("Broken promises of %s", file.getFileName()).isEmpty();
    if (renew) {
      Files.write(file, today);
    }
  }
}
