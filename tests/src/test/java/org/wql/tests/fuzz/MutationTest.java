package org.wql.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A quick, seeded slice of what the fuzzer does: each kept input as it is, and then damaged. */
class MutationTest {
  private static final int MUTANTS = Boolean.getBoolean("wql.long") ? 5000 : 200;

  @ParameterizedTest
  @EnumSource(Target.class)
  void anyInputGivesAResultOrACodedError(Target target) throws IOException {
    List<byte[]> inputs = target.inputs();
    assertThat(inputs.stream().filter(target::accepts).count())
        .as("inputs that give a result")
        .isPositive();

    Random random = new Random(target.name().hashCode());
    int accepted = 0;
    for (int i = 0; i < MUTANTS; i++) {
      byte[] mutant =
          spliced(
              inputs.get(random.nextInt(inputs.size())),
              inputs.get(random.nextInt(inputs.size())),
              random);
      try {
        accepted += target.accepts(mutant) ? 1 : 0;
      } catch (RuntimeException e) {
        throw new AssertionError(new String(mutant, StandardCharsets.UTF_8), e);
      }
    }
    assertThat(accepted).as("mutants that give a result").isBetween(1, MUTANTS - 1);
  }

  /** Replaces a few bytes of one input with a few of another. */
  private static byte[] spliced(byte[] input, byte[] donor, Random random) {
    int at = random.nextInt(input.length + 1);
    int end = Math.min(input.length, at + random.nextInt(6));
    int from = random.nextInt(donor.length + 1);
    int taken = Math.min(donor.length - from, random.nextInt(6));
    return ByteBuffer.allocate(at + taken + input.length - end)
        .put(input, 0, at)
        .put(donor, from, taken)
        .put(input, end, input.length - end)
        .array();
  }
}
