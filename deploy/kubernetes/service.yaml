apiVersion: v1
kind: Service
metadata:
  name: lifetest
spec:
  selector:
    app.kubernetes.io/name: lifetest
  ports:
    - name: http
      port: 80
      targetPort: http
