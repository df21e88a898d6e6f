package io.spillover.streams.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Rows;
import io.spillover.streams.Topic;
import io.spillover.study.Ids;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultTable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResultEncoderTest {
  @Test
  void shouldCutASheetOfTheLongestIdsIntoBlocksThatFitAndReadBack() {
    List<String> units =
        IntStream.range(0, 60).mapToObj(i -> "国".repeat(Ids.MAX_LENGTH - 2) + i).toList();
    Random random = new Random(1);
    Rows rows =
        Rows.ofDyads(units, random.ints(3000, 0, 60).toArray(), random.ints(3000, 0, 60).toArray());
    double[] values = random.doubles(3000).map(value -> value < 0.1 ? Double.NaN : value).toArray();
    ResultTable sheet =
        new ResultTable(
            ResultTable.Kind.LAGS,
            "l",
            "1990",
            List.of(new ResultTable.Part("", rows, List.of(values))),
            null,
            null);

    Collection<byte[]> blocks =
        ResultEncoder.encode(
                new Result(null, List.of(sheet)),
                new Inputs(0, Map.of(), null, List.of(), true, 0, "f"),
                1,
                Trigger.CLOSED)
            .values();

    assertThat(blocks).hasSizeGreaterThan(8).allMatch(block -> block.length <= 512 * 1024);
    List<ResultTable.Part> parts =
        blocks.stream()
            .map(
                block ->
                    ResultDecoder.sheet(Topic.LAGS, ResultDecoder.message(block)).parts().get(0))
            .toList();
    assertThat(
            parts.stream()
                .flatMapToDouble(part -> DoubleStream.of(part.columns().get(0)))
                .toArray())
        .containsExactly(values);
    assertThat(
            parts.stream()
                .flatMap(
                    part -> IntStream.range(0, part.rows().size()).mapToObj(part.rows()::label))
                .toList())
        .isEqualTo(IntStream.range(0, 3000).mapToObj(rows::label).toList());
  }
}
