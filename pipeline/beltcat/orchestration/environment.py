"""Keep Prefect from sending anything off the machine."""

import os

PRIVACY_SETTINGS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
}


def keep_private() -> None:
    """Call before Prefect is imported, which is when it reads these."""
    os.environ.update(PRIVACY_SETTINGS)
    # A proxy must not be sent the traffic that is meant for our own server.
    hosts = (os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or "").split(",")
    if hosts != ["*"]:
        os.environ["no_proxy"] = os.environ["NO_PROXY"] = ",".join(dict.fromkeys([*filter(None, hosts), "127.0.0.1"]))
