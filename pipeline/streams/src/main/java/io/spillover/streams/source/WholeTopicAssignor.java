package io.spillover.streams.source;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives all partitions to one member, which alone can then tell when it has read them all up to one
 * moment. Kafka makes it by its name.
 */
public final class WholeTopicAssignor implements ConsumerPartitionAssignor {
  @Override
  public String name() {
    return "spillover-whole-topic";
  }

  @Override
  public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
    Map<String, Subscription> members = group.groupSubscription();
    // The present owner stays, so that a new instance disturbs nothing.
    String owner =
        Collections.max(
                members.entrySet(),
                Comparator.comparing(
                        (Map.Entry<String, Subscription> member) ->
                            !member.getValue().ownedPartitions().isEmpty())
                    .thenComparing(Map.Entry::getKey))
            .getKey();
    Map<String, Assignment> assignments = new HashMap<>();
    members.forEach(
        (member, subscription) ->
            assignments.put(
                member,
                new Assignment(
                    subscription.topics().stream()
                        .filter(topic -> member.equals(owner))
                        .flatMap(topic -> cluster.partitionsForTopic(topic).stream())
                        .map(
                            partition ->
                                new TopicPartition(partition.topic(), partition.partition()))
                        .toList())));
    return new GroupAssignment(assignments);
  }

  @Override
  public List<RebalanceProtocol> supportedProtocols() {
    return List.of(RebalanceProtocol.COOPERATIVE);
  }
}
