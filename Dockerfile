FROM python:3.11-slim

WORKDIR /src
COPY pyproject.toml requirements.txt README.md ./
COPY dirac_core dirac_core
COPY components components
RUN python -m pip install --no-cache-dir .

RUN useradd --create-home --uid 10001 dirac
USER dirac
WORKDIR /home/dirac

EXPOSE 5006
HEALTHCHECK --start-period=20s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:5006/health', timeout=5)"]
ENTRYPOINT ["dirac-clouds", "serve", "--address", "0.0.0.0"]
