package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Program;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Swaps the driver of a running motor again and again. {@code -Dswaps=N} makes it longer. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class SwapLeakTest {
  private static final int SWAPS = Integer.getInteger("swaps", 30);
  private static final int WARM_UP = 5;

  /** Pools and connections come and go by a few. A leak is at least one for each swap. */
  private static final int SLACK = 10;

  private int version;

  @Test
  void swappingADriverLeaksNoClassLoaderThreadOrFileDescriptor() throws IOException {
    try (Bench bench = new Bench(Distribution.shipped())) {
      long pid = bench.gateway.program().pid();
      swap(bench, WARM_UP);
      long loaders = classLoaders(bench.gateway);
      long threads = entries(pid, "task");
      long descriptors = entries(pid, "fd");

      swap(bench, SWAPS);

      Wait.patiently()
          .untilAsserted(
              () -> assertThat(classLoaders(bench.gateway)).isLessThanOrEqualTo(loaders));
      Wait.patiently()
          .untilAsserted(() -> assertThat(entries(pid, "task")).isLessThan(threads + SLACK));
      Wait.patiently()
          .untilAsserted(() -> assertThat(entries(pid, "fd")).isLessThan(descriptors + SLACK));
      System.out.printf(
          "Over %d swaps: class loaders %d to %d, threads %d to %d, descriptors %d to %d%n",
          SWAPS,
          loaders,
          classLoaders(bench.gateway),
          threads,
          entries(pid, "task"),
          descriptors,
          entries(pid, "fd"));
    }
  }

  private void swap(Bench bench, int times) {
    for (int i = 0; i < times; i++) {
      bench.runMotor();
      String next = "2.0." + ++version;
      bench
          .upload(
              "swapped.jar",
              TestBundle.withVersion(Distribution.shipped().driver("motormindc"), next))
          .ok();
      bench.gateway.await(
          "/controllers/rover", rover -> rover.path("driverVersion").asText().equals(next));
      assertThat(bench.motorRuns()).isFalse();
    }
  }

  /** Counts the bundles' class loaders that a full collection leaves. */
  private static long classLoaders(Gateway gateway) {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram =
        Program.succeed(jcmd, Long.toString(gateway.program().pid()), "GC.class_histogram").out();
    // On a slow machine the count pauses the gateway for long enough to latch it.
    gateway.api().delete("/estop").ok();
    Matcher row = Pattern.compile("(\\d+) +\\d+ +\\S+\\$BundleClassLoader\\s").matcher(histogram);
    assertThat(row.find()).as("a row for Felix's class loaders").isTrue();
    return Long.parseLong(row.group(1));
  }

  private static long entries(long pid, String folder) throws IOException {
    try (Stream<Path> all = Files.list(Path.of("/proc", Long.toString(pid), folder))) {
      return all.count();
    }
  }
}
