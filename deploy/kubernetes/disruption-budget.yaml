apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lifetest
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: lifetest
