package io.spillover.app.cli.options;

import io.spillover.app.drawing.MapShapes;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.study.spec.Study;
import picocli.CommandLine.Mixin;

/** The options of a dashboard that has no pipeline. */
public final class ViewOptions {
  @Mixin private HttpOptions http;
  @Mixin private MapOptions map;

  public HttpEndpoint endpoint() {
    return http.endpoint();
  }

  public MapShapes shapes(Study study) {
    return map.shapes(study);
  }
}
