apiVersion: apps/v1
kind: Deployment
metadata:
  name: lifetest
spec:
  # No `replicas`: the autoscaler owns that number.
  selector:
    matchLabels:
      app.kubernetes.io/name: lifetest
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: lifetest
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      automountServiceAccountToken: false
      # Otherwise the Service would set LIFETEST_PORT to a URL.
      enableServiceLinks: false
      # The pause below, and a request that waits, runs and is written, each to its time limit.
      terminationGracePeriodSeconds: 230
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: lifetest
      containers:
        - name: lifetest
          image: lifetest
          ports:
            - name: http
              containerPort: 8000
          envFrom:
            - configMapRef:
                name: lifetest-settings
          env:
            - name: LIFETEST_API_KEYS
              valueFrom:
                secretKeyRef:
                  name: lifetest
                  key: api-keys
                  optional: true
          resources:
            requests:
              cpu: "1"
              memory: 4Gi
            # The number of workers and their memory budgets follow from these two.
            limits:
              cpu: "2"
              memory: 4Gi
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 15
            timeoutSeconds: 5
          lifecycle:
            # Traffic still arrives until every node has seen the pod leave the Service.
            preStop:
              exec:
                command: [sleep, "10"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            medium: Memory
            sizeLimit: 64Mi
