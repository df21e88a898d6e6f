package io.spillover.app.service;

/** Why a service cannot go on, in words for its operator. */
public final class ServiceFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  ServiceFailure(String reason) {
    super(reason);
  }
}
