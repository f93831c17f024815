import subprocess
import sys

import pytest

from tools.servers import serving


@pytest.mark.long
@pytest.mark.parametrize("phases", ["examples,fuzzing", "coverage"])
def test_generated_requests_meet_no_server_error_and_no_mismatch(tmp_path, phases):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    limits = {"max_job_seconds": 60, "max_queued_jobs": 10**4, "max_stored_jobs": 10**4}
    with serving(tmp_path, **limits, max_running_jobs=1, job_workers=1) as server:
        arguments = [
            *("run", f"{server.url}/openapi.json", "--seed=1", "--max-examples=6"),
            f"--checks={checks},response_schema_conformance,response_headers_conformance",
            *(f"--phases={phases}", "--generation-database=none", "--no-color"),
            *("--request-timeout=600", "--wait-for-schema=600", "--suppress-health-check=all"),
        ]
        program = "from schemathesis.cli import schemathesis; schemathesis()"
        line = [sys.executable, "-c", program, *arguments]
        result = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-6000:] + result.stderr
