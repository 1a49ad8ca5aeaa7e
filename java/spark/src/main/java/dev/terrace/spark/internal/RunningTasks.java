package dev.terrace.spark.internal;

import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;

/** Follows the tasks of a job group. Spark ends a cancelled job before its tasks have stopped. */
final class RunningTasks extends SparkListener {
  private final String group;
  private final Set<Long> running = new HashSet<>();
  private int stage = -1;
  private boolean stageEnded;

  RunningTasks(String group) {
    this.group = group;
  }

  /** Events arrive late, but in order. */
  synchronized boolean allEnded() {
    return stageEnded && running.isEmpty();
  }

  synchronized boolean sawStage() {
    return stage >= 0;
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    Properties job = event.properties();
    if (job != null && group.equals(job.getProperty("spark.jobGroup.id"))) {
      stage = event.stageInfo().stageId();
    }
  }

  @Override
  public synchronized void onStageCompleted(SparkListenerStageCompleted event) {
    stageEnded |= event.stageInfo().stageId() == stage;
  }

  @Override
  public synchronized void onTaskStart(SparkListenerTaskStart event) {
    if (event.stageId() == stage) {
      running.add(event.taskInfo().taskId());
    }
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    running.remove(event.taskInfo().taskId());
  }
}
