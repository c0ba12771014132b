# Replicas that share a PostgreSQL queue. The secret `qseam` holds `store`, a postgresql:// URL, and
# `tokens`, a token file. Replace the image name with your own.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: qseam
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: qseam
  template:
    metadata:
      labels:
        app.kubernetes.io/name: qseam
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # Otherwise the service below would add QSEAM_PORT and others to the daemon's environment.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: qseam
          image: registry.example/qseam:0.1.0
          ports:
            - {name: http, containerPort: 8080}
          env:
            - name: QSEAM_STORE
              valueFrom:
                secretKeyRef: {name: qseam, key: store}
            - {name: QSEAM_TOKEN_FILE, value: /etc/qseam/tokens}
            - {name: QSEAM_DRAIN_S, value: "20"}
            - {name: QSEAM_WORKERS, value: "2"}
            - {name: QSEAM_MAX_MEMORY_BYTES, value: 2Gi}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # Lets the service stop sending requests before the daemon stops taking them.
            preStop:
              exec:
                command: [sleep, "5"]
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {cpu: "2", memory: 10Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tokens, mountPath: /etc/qseam, readOnly: true}
      volumes:
        - name: tokens
          secret:
            secretName: qseam
            defaultMode: 288 # 0440
            items:
              - {key: tokens, path: tokens}
---
apiVersion: v1
kind: Service
metadata:
  name: qseam
spec:
  selector:
    app.kubernetes.io/name: qseam
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: qseam
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: qseam}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: qseam
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: qseam
