apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
labels:
  - pairs:
      app.kubernetes.io/name: lifetest
    includeSelectors: true
images:
  - name: lifetest
    newTag: 0.2.0
configMapGenerator:
  - name: lifetest-settings
    literals:
      - LIFETEST_LOG_LEVEL=info
      # Set it to true if you use keys: a missing or misnamed Secret then stops the pod.
      - LIFETEST_REQUIRE_API_KEYS=false
