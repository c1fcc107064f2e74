import java.io.File;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.util.List;
import org.openapitools.client.*;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** Calls each subject through the generated Java client, and prints what test_clients expects. */
public class Calls {
  static AgeingGroup group(double temperature, Double... times) {
    return new AgeingGroup().temperature(temperature).times(List.of(times));
  }

  static StressLevel level(double stress, Double... failures) {
    return new StressLevel().stresses(List.of(stress)).sample(new Sample().failures(List.of(failures)));
  }

  public static void main(String[] arguments) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(arguments[0]);
    WeibullApi weibull = new WeibullApi(client);

    var request = new WeibullFitRequest().sample(new Sample().failures(List.of(310.0, 455.0, 720.0)));
    WeibullFit fit = weibull.fitWeibull(request);
    System.out.println(Math.round(fit.getScale().getLower()) + " " + fit.getLocation().getLower());

    Lot bad = new Lot().id("lô 7").sample(new Sample().failures(List.of(-1.0)));
    var batch = weibull.fitWeibullBatch(new WeibullBatchRequest().addLotsItem(bad));
    System.out.println(batch.getResults().get(0).getError().getCode());

    var accelerated = new AcceleratedRequest()
        .relationships(List.of(StressRelationship.INVERSE_POWER))
        .levels(List.of(level(1, 400.0, 800.0), level(2, 100.0, 200.0)));
    var slopes = new AcceleratedApi(client).fitAccelerated(accelerated).getSlopes();
    System.out.println(Math.round(slopes.get(0).getEstimate()));

    var design = new SamplingDesignRequest().shape(2.0).ratedTime(1000.0)
        .acceptable(new LotRequirement().percentFailed(1.0))
        .rejectable(new LotRequirement().percentFailed(6.0));
    System.out.println(new SamplingApi(client).designSamplingPlan(design).getPlan().getSampleSize());

    var thermal = new ThermalRequest().groups(List.of(
        group(180, 7410.0, 6610.0, 6170.0, 5500.0, 8910.0),
        group(200, 3200.0, 2620.0, 2460.0, 2540.0, 3500.0),
        group(220, 1100.0, 740.0, 720.0, 620.0, 910.0)));
    System.out.println(new ThermalApi(client).analyseThermalEndurance(thermal).getStatement());

    var ranks = TablesApi.APIGetMedianRanksRequest.newBuilder().sampleSize(3).build();
    System.out.println(new TablesApi(client).getMedianRanks(ranks).getRanks().size());

    // The generated code would send a file's name in place of its bytes.
    File file = new File(arguments[1]);
    var bytes = BodyPublishers.ofFile(file.toPath());
    ApiClient uploader = new ApiClient().setRequestInterceptor(call -> call.POST(bytes));
    uploader.updateBaseUri(arguments[0]);
    var upload = FilesApi.APIReadLifeDataFileRequest.newBuilder().body(file).build();
    var lots = new FilesApi(uploader).readLifeDataFile(upload).getRequest().getLots();
    System.out.println(lots.get(0).getSample().getFailures().get(0));

    var plot = ReportsApi.APIPlotWeibullFitRequest.newBuilder()
        .weibullFitRequest(request).format(PlotFormat.PNG).build();
    byte[] picture = Files.readAllBytes(new ReportsApi(client).plotWeibullFit(plot).toPath());
    System.out.println(new String(picture, 1, 3, "US-ASCII"));

    try {
      weibull.fitWeibull(new WeibullFitRequest().sample(new Sample().failures(List.of(5.0, 5.0))));
    } catch (ApiException refusal) {
      Problem problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
      System.out.println(refusal.getCode() + " " + problem.getCode());
    }
  }
}
