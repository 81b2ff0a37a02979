package dev.armature.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The README's first command, in a clone that has never been built. */
@Tag("slow")
class FreshCloneTest {
  /** Commits the working tree to a new repository, so that what is tested is what is here now. */
  private static final String CLONE =
      """
      set -e
      export GIT_DIR="$1/origin.git" GIT_WORK_TREE="$0"
      git init --quiet
      git add --all
      git -c user.name=test -c user.email=test -c commit.gpgsign=false commit --quiet --message=test
      unset GIT_DIR GIT_WORK_TREE
      git clone --quiet "file://$1/origin.git" "$1/my clone"
      """;

  @Test
  void theDemoBuildsOnFirstUseAndOnlyThen() {
    SystemPackages.require("git");
    Path folder = Scratch.folder("clone");
    Program.succeed("sh", "-c", CLONE, Checkout.root().toString(), folder.toString());
    String armature = folder.resolve("my clone/armature").toString();

    try (Program demo = Program.start(armature, "demo", "--port", "0")) {
      Wait.patiently()
          .atMost(Duration.ofMinutes(10))
          .until(() -> !demo.out().isEmpty() || !demo.isAlive());
      assertThat(demo.err()).contains("Building Armature");
      assertThat(demo.out()).startsWith("Armature is ready");
    }
    assertThat(Program.succeed(armature, "--version").err()).doesNotContain("Building");
  }
}
