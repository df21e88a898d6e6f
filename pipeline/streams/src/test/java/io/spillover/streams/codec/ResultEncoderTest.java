package io.spillover.streams.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.ForecastBlock;
import io.spillover.schemas.ForecastCell;
import io.spillover.spatial.Rows;
import io.spillover.streams.Topic;
import io.spillover.study.Ids;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResultEncoderTest {
  @ParameterizedTest
  @EnumSource(ResultKind.class)
  void shouldCutEveryKindWithTheLongestIdsIntoBlocksThatFitAndReadBack(ResultKind kind) {
    Random random = new Random(1);
    int size = 6000;
    List<List<String>> keys =
        kind.keyColumns().stream()
            .map(
                column ->
                    random
                        .ints(size, 0, 60)
                        .mapToObj(i -> (column.integer() ? "" : "国".repeat(Ids.MAX_LENGTH - 2)) + i)
                        .toList())
            .toList();
    List<double[]> values =
        kind.valueColumns().stream()
            .map(column -> random.doubles(size).map(x -> x < 0.1 ? Double.NaN : x).toArray())
            .toList();
    String variant = kind.variantColumn().isPresent() ? "7" : "";
    ResultTable table =
        new ResultTable(
            kind, "l", "1990", List.of(new ResultTable.Part(variant, keys, values)), null, "note");

    Collection<byte[]> blocks = encode(table);

    assertThat(blocks).hasSizeGreaterThan(8).allMatch(block -> block.length <= 512 * 1024);
    List<ResultTable> read = blocks.stream().map(block -> decode(kind, block)).toList();
    assertThat(read).map(ResultTable::note).containsOnlyOnce("note");
    List<ResultTable.Part> parts = read.stream().map(one -> one.parts().get(0)).toList();
    assertThat(parts).map(ResultTable.Part::variant).containsOnly(variant);
    for (int column : IntStream.range(0, keys.size()).toArray()) {
      assertThat(parts.stream().flatMap(part -> part.keys().get(column).stream()).toList())
          .isEqualTo(keys.get(column));
    }
    for (int column : IntStream.range(0, values.size()).toArray()) {
      assertThat(
              parts.stream()
                  .flatMapToDouble(part -> DoubleStream.of(part.values().get(column)))
                  .toArray())
          .isEqualTo(values.get(column));
    }
  }

  @ParameterizedTest
  @EnumSource(ResultKind.class)
  void shouldSendAFailureOfEveryKindAsOneBlock(ResultKind kind) {
    ResultTable failed = new ResultTable(kind, "l", "1990", List.of(), "why", null);
    assertThat(encode(failed)).map(block -> decode(kind, block)).containsExactly(failed);
  }

  @Test
  void shouldPutEachColumnInTheFieldOfItsName() {
    List<double[]> values = IntStream.range(0, 20).mapToObj(i -> new double[] {i}).toList();
    Rows dyad = Rows.ofDyads(List.of("A", "B"), new int[] {1}, new int[] {0});
    ResultTable table =
        new ResultTable(
            ResultKind.FORECASTS,
            "f",
            "1990",
            List.of(ResultTable.Part.ofCells("3", dyad, values)),
            null,
            null);

    ForecastBlock block = (ForecastBlock) ResultDecoder.message(encode(table).iterator().next());

    List<Double> percentiles = IntStream.range(1, 20).asDoubleStream().boxed().toList();
    assertThat(block.getCells())
        .containsExactly(new ForecastCell(3, null, "B", "A", 0.0, percentiles));
  }

  private static Collection<byte[]> encode(ResultTable table) {
    Inputs inputs = new Inputs(0, Map.of(), null, List.of(), true, 0, List.of(), "f");
    return ResultEncoder.encode(Result.of(table), inputs, 1, Trigger.CLOSED).values();
  }

  private static ResultTable decode(ResultKind kind, byte[] block) {
    return ResultDecoder.table(Topic.of(kind), ResultDecoder.message(block));
  }
}
