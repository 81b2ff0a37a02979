package dev.armature.launcher.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.launcher.gateway.HomeFolder;
import dev.armature.launcher.gateway.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalGatewaysTest {
  private static final int THREADS = 8;

  @TempDir Path home;

  @Test
  void manyThreadsCanLookAtOneHomeAtOnce()
      throws Refusal, IOException, InterruptedException, ExecutionException {
    HomeFolder.open(home).close();
    Files.writeString(home.resolve("data/gateway.url"), "left by a gateway that died");
    LocalGateways local = new LocalGateways(Path.of("/"));
    Callable<Boolean> looks =
        () -> IntStream.range(0, 500).anyMatch(again -> local.in(home).isPresent());

    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      for (Future<Boolean> found : threads.invokeAll(Collections.nCopies(THREADS, looks))) {
        assertThat(found.get()).isFalse();
      }
    } finally {
      threads.shutdown();
    }
  }
}
