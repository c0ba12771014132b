openapi: 3.1.0
info: {title: qseam, version: 0.1.0}
paths: {}
